// The decorators of aspect classes. The build reads them from the source. What they record here is for packages,
// whose decorators have been compiled away.
import type { AnyDecorator } from "./annotation.js";
import { isDecorating } from "./decorating.js";

export interface AspectOptions {
  /** Lower is further out. The default is 0. */
  order?: number;
  /** Its advice are guards: where one would have no effect, the build fails. */
  required?: boolean;
}

export interface PointcutOptions {
  /** Types for the method's parameters, where the source has none: a type pattern, or an annotation. */
  bind?: Record<string, string | { readonly defaults: object }>;
}

export interface AfterOptions extends PointcutOptions {
  /** Waits for a promise that a function returns without being `async`. */
  await?: boolean;
}

export interface AspectDecorator extends AnyDecorator {
  (options?: AspectOptions): AnyDecorator;
}

export type AdviceDecorator<Options> = (pointcut: string, options?: Options) => AnyDecorator;

function record(subject: unknown, entry: object): void {
  const key = Symbol.for("weftwork.decorators");
  const earlier = (Object.getOwnPropertyDescriptor(subject, key)?.value ?? []) as object[];
  // Decorators are applied from the bottom up.
  Object.defineProperty(subject, key, { value: [entry, ...earlier], configurable: true });
}

function method<Options>(decorator: string): AdviceDecorator<Options> {
  return (pointcut, options) =>
    (value: unknown, _key?: unknown, descriptor?: PropertyDescriptor | number): void =>
      record(typeof descriptor === "object" ? descriptor.value : value, { decorator, pointcut, options });
}

/** Marks an exported class as an aspect. List its module under `aspects` in the config. */
export const Aspect = ((...args: unknown[]): unknown => {
  const mark = (options: unknown) => (type: unknown) => record(type, { decorator: "Aspect", options });
  return isDecorating(args) ? mark({})(args[0]) : mark(args[0]);
}) as AspectDecorator;

/** Names a pointcut after the method, whose parameters become the pointcut's. */
export const Pointcut: AdviceDecorator<PointcutOptions> = /* @__PURE__ */ method("Pointcut");

/** `(jp, ...bound)`. Its result replaces the join point's. */
export const Around: AdviceDecorator<PointcutOptions> = /* @__PURE__ */ method("Around");

/** `(jp, ...bound)` */
export const Before: AdviceDecorator<PointcutOptions> = /* @__PURE__ */ method("Before");

/** `(jp, ...bound)`, however the join point ends. */
export const After: AdviceDecorator<AfterOptions> = /* @__PURE__ */ method("After");

/** `(jp, result, ...bound)`. `returning` is a type pattern that the result must match. */
export const AfterReturning: AdviceDecorator<AfterOptions & { returning?: string }> =
  /* @__PURE__ */ method("AfterReturning");

/** `(jp, error, ...bound)`. `throwing` is a type pattern that the error must match. The error goes on. */
export const AfterThrowing: AdviceDecorator<AfterOptions & { throwing?: string }> =
  /* @__PURE__ */ method("AfterThrowing");
