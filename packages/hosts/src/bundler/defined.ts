// Reads which globals a host replaces. It finds them by their spelling, so weaving must leave that alone.

/** The dotted names in `define`. webpack also takes an object in place of several names. */
export function definedNames(define: object | undefined, prefix = ""): string[] {
  return Object.entries(define ?? {}).flatMap(([key, value]: [string, unknown]) => {
    const name = prefix + key;
    const isPlain = typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
    // A read of `process.env` keeps its spelling anyway, and its advice too.
    const own = name.includes(".") && name !== "process.env" ? [name] : [];
    return isPlain ? [...own, ...definedNames(value, `${name}.`)] : own;
  });
}
