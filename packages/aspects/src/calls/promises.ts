// For advice that waits for something, or for the end of a call.
import type { Signature } from "weftwork";
import { kindOf } from "../objects.js";
import { misuse, type Run } from "./options.js";

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

/** Whether its callers expect a promise. */
export function isAsync({ modifiers, returnType = "" }: Signature): boolean {
  // With what is inside angle brackets taken out, a union still shows.
  let outer = returnType.replaceAll("=>", "");
  for (let before = ""; before !== outer;) [before, outer] = [outer, outer.replace(/<[^<>]*>/g, "")];
  return modifiers.includes("async") || outer === "Promise" || outer === "PromiseLike";
}

/** Goes on with `value` at once, or when it has settled. A function that is not async cannot wait, and is refused. */
export function after<Value>(
  annotation: string,
  signature: Signature,
  value: Value | PromiseLike<Value>,
  next: (value: Value) => unknown,
): unknown {
  if (!isThenable(value)) return next(value as Value);
  if (isAsync(signature)) return Promise.resolve(value as PromiseLike<Value>).then(next);
  // The error below is the report. A rejection on top of it would end the process.
  Promise.resolve(value).catch(() => {});
  throw misuse(
    annotation,
    signature,
    "It has to wait for a promise, so the call was refused. Make the function async.",
  );
}

/** For advice that skips or refuses a call: a function that gives a promise without being `async` must still give one. */
export function keepingPromise(signature: Signature, run: Run): Run {
  return isAsync(signature) && !signature.modifiers.includes("async") ? async (jp) => run(jp) : run;
}

/** One of any realm, whose `then` is the engine's own and so starts nothing. */
export function isPlainPromise(value: PromiseLike<unknown>): boolean {
  return (
    value.then === Promise.prototype.then ||
    (kindOf(value) === "Promise" && String(value.then).includes("[native code]"))
  );
}

/** For advice that can only give a promise. */
export function needAsync(signature: Signature): void {
  if (!isAsync(signature)) throw new TypeError("It has to wait for the call. Make the function async.");
}
