// The one instance of each aspect class.
import { shared } from "./shared.js";

export type AspectClass<Aspect extends object = object> = new (...args: never[]) => Aspect;

/** Gives an aspect's instance, or nothing to have it made with plain `new`. */
export type AspectFactory = (aspect: AspectClass) => object | undefined;

const registry = /* @__PURE__ */ shared(
  "aspects",
  (): { instances: WeakMap<object, object>; factory?: AspectFactory } => ({
    instances: new WeakMap(),
  }),
);

/** Supplies the instance whose advice runs from now on. */
export function provideAspect<Aspect extends object>(aspect: AspectClass<Aspect>, instance: Aspect): void {
  registry().instances.set(aspect, instance);
}

/** Has `factory`, such as a container's `get`, make each aspect when its advice first runs. */
export function setAspectFactory(factory: AspectFactory | undefined): void {
  registry().factory = factory;
}

/** The instance whose advice runs. It is made on first use. */
export function aspectOf<Aspect extends object>(aspect: AspectClass<Aspect>): Aspect {
  return (registry().instances.get(aspect) ?? create(aspect)) as Aspect;
}

function create(aspect: AspectClass): object {
  const supplied = registry().factory?.(aspect);
  if (!supplied && aspect.length > 0) {
    throw new TypeError(
      `The aspect ${aspect.name} takes arguments. Call provideAspect(${aspect.name}, instance) before its advice runs.`,
    );
  }
  const instance = supplied ?? new aspect();
  provideAspect(aspect, instance);
  return instance;
}
