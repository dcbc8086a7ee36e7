// Keeps a guard outside another library's decorator. `plan/decorators.rs` in the engine shows how these are applied.
import { enterGeneratorFlow, enterLastingFlow, flow } from "./flow.js";
import type { Body } from "./join-point.js";

/** The parts of reflect-metadata, which frameworks use to keep routes and the like on a function. */
interface Metadata {
  getOwnMetadataKeys?(target: object): unknown[];
  getOwnMetadata(key: unknown, target: object): unknown;
  defineMetadata(key: unknown, value: unknown, target: object): void;
}

type Descriptor = Partial<Record<"value" | "get" | "set", Body>>;

/** The functions that run their guard before all else. */
const guarded = /* @__PURE__ */ new WeakSet<object>();

/** A decorator of either standard, which notes the function as it is written. */
export function beneath(value: unknown, _key: unknown, descriptor?: Descriptor): void {
  for (const it of descriptor ? [descriptor.value, descriptor.get, descriptor.set] : [value as Body])
    if (it) guarded.add(it);
}

/**
 * Gives a decorator of either standard. Where those below it have replaced the function, it puts `guard` around the
 * replacement. `layer` counts these from the method outwards, and a call that an outer one has let through passes.
 */
export function outside(key: string, layer: number, kind: keyof Descriptor, guard: (body: Body) => Body): object {
  const wrap = (inner: Body): Body => {
    if (guarded.has(inner)) return inner;
    const checked = guard(function (...args) {
      // A decorator may put the call off, as one that debounces does.
      const result = enterLastingFlow(key, [layer], () => inner.apply(this, args));
      const isGenerator = /Generator\]$/.test(Object.prototype.toString.call(result));
      return isGenerator ? enterGeneratorFlow(key, [layer], () => result as Generator) : result;
    });
    const wrapper: Body = function (...args) {
      return (((flow(key)?.[0] as number | undefined) ?? 0) > layer ? inner : checked).apply(this, args);
    };
    guarded.add(wrapper);
    return likeTo(wrapper, inner);
  };
  return (value: unknown, name: PropertyKey, descriptor?: Descriptor): unknown => {
    if (!descriptor) return wrap(value as Body);
    const [own, { get }] = [descriptor[kind], descriptor];
    if (typeof own === "function") return { ...descriptor, [kind]: wrap(own) };
    if (kind !== "value" || !get || guarded.has(get)) return descriptor;
    // The method has become a getter that makes it for each instance, and may then store it there.
    const made = new WeakMap<Body, Body>();
    const getter: Body = function () {
      const method = get.call(this) as Body;
      if (typeof method !== "function") return method;
      const wrapper = made.get(method) ?? wrap(method);
      made.set(method, wrapper);
      const stored = Object.getOwnPropertyDescriptor(this, name);
      if (stored?.configurable && stored.get !== getter && Reflect.get(this as object, name) === method)
        Object.defineProperty(this, name, { value: wrapper, writable: true });
      return wrapper;
    };
    guarded.add(getter);
    return { ...descriptor, get: getter };
  };
}

/** Gives the wrapper the name, length, properties and metadata of what it wraps. */
function likeTo(wrapper: Body, inner: Body): Body {
  for (const key of Reflect.ownKeys(inner))
    Reflect.defineProperty(wrapper, key, Object.getOwnPropertyDescriptor(inner, key) ?? {});
  const metadata = Reflect as unknown as Metadata;
  for (const key of metadata.getOwnMetadataKeys?.(inner) ?? [])
    metadata.defineMetadata(key, metadata.getOwnMetadata(key, inner), wrapper);
  return wrapper;
}
