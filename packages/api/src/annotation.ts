import type { AnnotationTarget } from "./config.js";
import { isDecorating } from "./decorating.js";

/** A decorator of either standard, for a class, member or parameter. */
export interface AnyDecorator {
  (value: unknown, context: DecoratorContext): void;
  (target: object, key?: string | symbol, descriptorOrIndex?: PropertyDescriptor | number): void;
}

export interface AnnotationOptions {
  /** Where it may be written. Anywhere else is a build error. */
  targets?: AnnotationTarget[];
  /** Annotations that it also counts as. */
  is?: (string | { readonly defaults: object })[];
  /** Subclasses, and members that override or implement the annotated one, have it too. */
  inherited?: boolean;
  /** `annotationsOf` lists it at run time. */
  retain?: boolean;
  /** Writing it twice on one thing is a build error. */
  once?: boolean;
  /** Its advice reads all that are written on one thing, with `annotationsAt`. */
  repeatable?: boolean;
  /** It is a guard: where it would have no effect, the build fails. */
  required?: boolean;
  /** The option whose keys name parameters. The build checks them. */
  byParameter?: string;
  /** The option that takes the path to a name, where it is written on one that a parameter takes out of its object. */
  byPath?: string;
}

const NOT_WOVEN =
  "A required annotation was not woven. Add Weftwork's plugin to this build, include this file, declare the annotation " +
  "in the config, and use it under the name that it is declared with.";

type Shorthand<V> = "value" extends keyof V ? V["value"] : never;

/** An annotation whose values are of type `V`. Write it as `@Log`, `@Log()` or `@Log({ level: "debug" })`. */
export interface AnnotationType<V extends object> extends AnyDecorator {
  // These come first, as the checker lets a decorator take fewer arguments than it is given.
  (value: unknown, context: DecoratorContext): void;
  (target: object, key: string | symbol | undefined, descriptorOrIndex?: PropertyDescriptor | number): void;
  (type: abstract new (...args: never[]) => unknown): void;
  (values?: Partial<V> | Shorthand<V>): AnyDecorator;
  readonly defaults: V;
  readonly options: AnnotationOptions;
}

/** The values that advice gets for an annotation: `Values<typeof Log>`. */
export type Values<A extends { readonly defaults: object } = AnnotationType<Record<string, unknown>>> = A["defaults"];

/**
 * Declares an annotation, which takes the name of the constant that holds it. The build reads `defaults` and
 * `options` from the source, so write them as literals. As a decorator it does nothing: advice gives it its meaning.
 */
export function annotation<V extends object = Record<string, unknown>>(
  defaults?: V,
  options?: AnnotationOptions,
): AnnotationType<V>;
export function annotation<V extends object>(defaults?: Partial<V>, options?: AnnotationOptions): AnnotationType<V>;
export function annotation(defaults: object = {}, options: AnnotationOptions = {}): AnnotationType<object> {
  // Weaving erases a declared annotation, so one that is applied has no advice.
  const apply = (): void => {
    if (options.required) throw new Error(NOT_WOVEN);
  };
  const decorator = (...args: unknown[]): unknown => (isDecorating(args) ? apply() : apply);
  return Object.assign(decorator, { defaults, options }) as AnnotationType<object>;
}

/** Keeps a class, member or function, and all inside it, from being woven. */
export const NoWeave: AnnotationType<Record<string, never>> = /* @__PURE__ */ annotation();
