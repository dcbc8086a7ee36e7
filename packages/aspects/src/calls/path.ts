// Property paths, such as `order.items[0].id`. They only read, and cannot leave the data for its classes.

const PATH = /^[\p{ID_Continue}$]+(?:\.[\p{ID_Continue}$]+|\[\d+\])*$/u;
const FORBIDDEN = ["__proto__", "constructor", "prototype"];

export function parsePath(text: string): string[] {
  const path = text.trim();
  if (!PATH.test(path)) throw new TypeError(`"${text}" is not a property path. Write one such as order.items[0].id.`);
  const steps = path.replaceAll("]", "").split(/[.[]/);
  const forbidden = steps.find((step) => FORBIDDEN.includes(step));
  if (forbidden) throw new TypeError(`A path may not use "${forbidden}". Name a property of the data.`);
  return steps;
}

/** Gives `undefined` from the first step that is missing. */
export function readPath(start: unknown, steps: string[]): unknown {
  return steps.reduce(readStep, start);
}

/** Of what a value inherits, only getters count. Methods, and all that every object has, do not. */
export function readStep(value: unknown, key: string): unknown {
  if (value === null || value === undefined) return undefined;
  const object = Object(value) as Record<string, unknown>;
  if (Object.hasOwn(object, key)) return object[key];
  const found = Object.hasOwn(Object.prototype, key) || typeof value === "function" ? undefined : object[key];
  return typeof found === "function" ? undefined : found;
}
