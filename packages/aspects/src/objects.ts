// What kind of value something is. These also hold for values of another realm, as under Jest.

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

/** Such as `Map` or `Date`. An instance of the program's own class is an `Object`. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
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
    const [own, type] = [(error as Error).name, nameOfClass(Object.getPrototypeOf(error) as object)];
    return (
      (isObject(error) && (own !== "Error" && /^\w+(Error|Exception)$/.test(own) ? own : type !== "Object" && type)) ||
      "_OTHER"
    );
  } catch {
    return "_OTHER";
  }
}
