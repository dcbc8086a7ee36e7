// The option `on`, which says which errors count.
import type { Signature } from "weftwork";
import { isObject, nameOfClass, prototypesOf } from "../objects.js";
import { reportFailure } from "./report.js";

export type On = string | string[] | ((error: unknown) => boolean);

/** The most errors that are looked at, among those that one error holds. */
const MOST_CAUSES = 20;

/** By default all count but an abort: whoever aborted the call does not want it, and nothing has failed. */
export function errorTest(annotation: string, signature: Signature, on: On | undefined): (error: unknown) => boolean {
  return (error) => {
    try {
      if (typeof on === "function") return on(error);
      return on === undefined ? !isAbort(error) : hasName(error, [on].flat());
    } catch (fault) {
      // The caller is owed the function's own error.
      reportFailure(annotation, signature, fault);
      return false;
    }
  };
}

export function isAbort(error: unknown): boolean {
  return hasName(error, ["AbortError"]);
}

/** Whether the error is the reason that the signal was aborted with, which can be any value. A time-out is no abort. */
export function isAbortBy({ aborted, reason }: AbortSignal, error: unknown): boolean {
  if (!aborted || hasName(reason, ["TimeoutError"])) return false;
  return error === reason || causesOf(error).some((cause) => (cause as Error).cause === reason);
}

function hasName(error: unknown, wanted: string[]): boolean {
  return causesOf(error)
    .flatMap(namesOf)
    .some((name) => wanted.includes(name));
}

/** The error, and those that it holds. `fetch` puts the code in its `cause`, or in the `errors` of that. */
export function causesOf(error: unknown): object[] {
  const all = new Set([error].filter(isObject));
  for (const outer of all) {
    if (all.size >= MOST_CAUSES) break;
    const { cause, errors } = outer as AggregateError;
    const held: unknown[] = [cause, ...(Array.isArray(errors) ? errors.slice(0, MOST_CAUSES) : [])];
    for (const inner of held.filter(isObject)) all.add(inner);
  }
  return [...all];
}

/** Its name, its code, and the names of its classes. */
function namesOf(error: object): string[] {
  const names = [Reflect.get(error, "name"), Reflect.get(error, "code")].map(String);
  return [...names, ...Array.from(prototypesOf(error), nameOfClass)];
}
