// Outcomes as values, so that one piece of code serves sync and async functions.
import { isThenable } from "../calls/promises.js";
import type { Outcome } from "../calls/state.js";

export type Eventually<Value> = Value | Promise<Value>;

export function success(result: unknown): Outcome {
  return { isSuccess: true, result };
}

export function failure(error: unknown): Outcome {
  return { isSuccess: false, error };
}

/** Runs `work`, and waits for it if it gives a thenable. This never throws or rejects. */
export function attempt(work: () => unknown): Eventually<Outcome> {
  try {
    const result = work();
    return isThenable(result) ? asPromise(result).then(success, failure) : success(result);
  } catch (error) {
    return failure(error);
  }
}

/** A library's own kind of promise is kept, as callers may use its methods. A bare `then` may return nothing. */
function asPromise(thenable: PromiseLike<unknown>): Promise<unknown> {
  return "catch" in thenable ? (thenable as Promise<unknown>) : Promise.resolve(thenable);
}

/** Goes on with `value` at once, or when it has come. */
export function andThen<Value, Next>(
  value: Eventually<Value>,
  next: (value: Value) => Eventually<Next>,
): Eventually<Next> {
  return isThenable(value) ? (value as Promise<Value>).then(next) : next(value as Value);
}

/** One promise for all the steps that have not ended yet, if there are any. */
export function pendingOf(steps: unknown[]): Promise<unknown> | undefined {
  return steps.some(isThenable) ? Promise.all(steps) : undefined;
}

/** Returns the result, or throws the error. */
export function deliver(outcome: Outcome): unknown {
  if (outcome.isSuccess) return outcome.result;
  throw outcome.error;
}
