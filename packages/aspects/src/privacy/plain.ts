// Tells plain data, which most arguments are, from the objects that need the many tests of `childrenOf`.
import { isError, kindOf } from "../objects.js";
import { ENTITY_KEYS } from "./entities.js";
import { HTTP_KEYS } from "./http.js";
import { maskOfPrototype } from "./marks.js";

const plainPrototypes = /* @__PURE__ */ new WeakMap<object, boolean>();

export function isPlainArray(value: object): value is unknown[] {
  return Array.isArray(value) && Object.getPrototypeOf(value) === Array.prototype;
}

/** Whether it is a literal, or of a class with no marks and nothing built in. Its own keys may still be special. */
export function isPlainRecord(value: object): boolean {
  if (typeof value === "function" || Array.isArray(value) || Symbol.toStringTag in value) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  if (prototype === Object.prototype || prototype === null) return true;
  // MikroORM adds this to a class when it starts, which may be after the class was first seen here.
  if ("__helper" in value) return false;
  let isPlain = plainPrototypes.get(prototype);
  if (isPlain === undefined) {
    const isSpecial = [...HTTP_KEYS, ...ENTITY_KEYS].some((key) => key in value);
    isPlain = !isSpecial && kindOf(value) === "Object" && !isError(value) && !maskOfPrototype(prototype);
    plainPrototypes.set(prototype, isPlain);
  }
  return isPlain;
}

// It is several times faster for an index than a descriptor is.
const lookupGetter = /* @__PURE__ */ Reflect.get(Object.prototype, "__lookupGetter__") as (key: number) => unknown;

export function hasGetterAt(list: unknown[], index: number): boolean {
  return lookupGetter.call(list, index) !== undefined;
}
