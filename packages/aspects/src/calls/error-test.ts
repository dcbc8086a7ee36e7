// The option `on`, which says which errors count.
import { isObject, nameOfClass, prototypesOf } from "../objects.js";

export type On = string | string[] | ((error: unknown) => boolean);

/** By default all count but an abort: whoever aborted the call does not want it, and nothing has failed. */
export function errorTest(on: On | undefined): (error: unknown) => boolean {
  if (typeof on === "function") return on;
  const wanted = [on ?? "AbortError"].flat();
  return (error) =>
    causesOf(error)
      .flatMap(namesOf)
      .some((name) => wanted.includes(name)) ===
    (on !== undefined);
}

/** The error, and those that it holds. `fetch` puts the code in its `cause`, or in the `errors` of that. */
export function causesOf(error: unknown): object[] {
  const all = new Set([error].filter(isObject));
  for (const it of all) {
    const { cause, errors } = all.size < 20 ? (it as AggregateError) : {};
    for (const inner of [cause, ...(Array.isArray(errors) ? errors.slice(0, 20) : [])].filter(isObject)) all.add(inner);
  }
  return [...all];
}

/** Its name, its code, and the names of its classes. */
function namesOf(error: object): string[] {
  const names = [Reflect.get(error, "name"), Reflect.get(error, "code")].map(String);
  return [...names, ...Array.from(prototypesOf(error), nameOfClass)];
}
