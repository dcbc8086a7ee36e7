// What kind of value something is. These also hold for values of another realm, as under Jest.

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

/** Such as `Map` or `Date`. An instance of the program's own class is an `Object`. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** What `readOwn` gives for a property that has a getter. */
export const GETTER = /* @__PURE__ */ Symbol("getter");

/** It runs no getter. */
export function readOwn(object: object, key: string | number): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor?.get ? GETTER : descriptor?.value;
}

/** It runs no getter, and gives `undefined` for one, or if `holder` is no object. */
export function ownValue(holder: unknown, key: string): unknown {
  return isObject(holder) ? Object.getOwnPropertyDescriptor(holder, key)?.value : undefined;
}

/** Unlike an assignment, it takes `__proto__` for a key like any other. */
export function setOwn(object: object, key: string, value: unknown): void {
  if (key in Object.prototype)
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  else (object as Record<string, unknown>)[key] = value;
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || (typeof value === "object" && value !== null && kindOf(value) === "Error");
}

/** Nearest first. */
export function* prototypesOf(value: object | symbol): Generator<object> {
  for (let next: unknown = value; (next = Object.getPrototypeOf(next));) yield next;
}

export function classOf(prototype: object | null): (new () => unknown) | undefined {
  const type: unknown = prototype && Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  return typeof type === "function" ? (type as new () => unknown) : undefined;
}

export function nameOfClass(prototype: object | null): string {
  return classOf(prototype)?.name ?? "";
}

/** For OpenTelemetry's `error.type`, which must have few values. */
export function typeOfError(error: unknown): string {
  try {
    if (!isObject(error)) return "_OTHER";
    const { name } = error as Error;
    if (name !== "Error" && /^\w+(Error|Exception)$/.test(name)) return name;
    const type = nameOfClass(Object.getPrototypeOf(error) as object | null);
    return type && type !== "Object" ? type : "_OTHER";
  } catch {
    return "_OTHER";
  }
}
