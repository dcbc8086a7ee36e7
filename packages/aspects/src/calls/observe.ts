// Watches how a call ends, and changes nothing of it.
import type { JoinPoint } from "weftwork";
import { isObject, kindOf } from "../objects.js";
import { isGenerator } from "./call.js";
import { isObservable, watchObservable, watchThenable, type Ending } from "./lazy.js";
import { isPlainPromise, isThenable } from "./promises.js";
import { report } from "./report.js";

/** One of the first three is told, once. */
export interface Observer extends Partial<Ending> {
  /** Runs the call, and each later step of a generator. */
  within?<Result>(step: () => Result): Result;
}

export function observe(jp: JoinPoint, observer: Observer): unknown {
  let result: unknown;
  try {
    result = observer.within ? observer.within(jp.proceed) : jp.proceed();
  } catch (error) {
    endingOf(observer).threw(error);
    throw error;
  }
  return watch(jp, result, observer);
}

/** A quick test, which rules out most results. */
export function mayFailLater(result: object): boolean {
  try {
    return "then" in result || "subscribe" in result || "next" in result;
  } catch {
    return false;
  }
}

/** Gives what the call is to return. */
export function watch({ signature }: JoinPoint, result: unknown, observer: Observer): unknown {
  const ending = endingOf(observer);
  if (isGenerator(signature) && kindOf(result).endsWith("Generator"))
    return follow(result as Generator, observer.within ?? ((step) => step()), ending);
  // An async function wraps this in a promise of its own, which is then unhandled just where it would have been.
  if (signature.modifiers.includes("async") && isThenable(result)) {
    return Promise.resolve(result).then((value) => {
      settle(value, ending);
      return value;
    }, rethrowing(ending));
  }
  settle(result, ending);
  return result;
}

function settle(result: unknown, ending: Ending): void {
  try {
    if (!isObject(result)) ending.returned(result);
    else if (isObservable(result)) watchObservable(result, ending);
    else if (!isThenable(result)) ending.returned(result);
    else if (isPlainPromise(result)) result.then((value) => settle(value, ending), ending.threw);
    else watchThenable(result, ending);
  } catch {
    // A proxy that refuses to be looked at is a value like any other.
    ending.returned(result);
  }
}

function endingOf(observer: Observer): Ending {
  let hasEnded = false;
  const tell = (listener: ((value: unknown) => void) | undefined, value?: unknown): void => {
    if (hasEnded) return;
    hasEnded = true;
    try {
      listener?.call(observer, value);
    } catch {
      report("weftwork: An aspect could not record the end of a call.");
    }
  };
  return {
    returned: (result) => tell(observer.returned, result),
    threw: (error) => tell(observer.threw, error),
    lost: () => tell(observer.lost),
  };
}

function rethrowing(ending: Ending): (error: unknown) => never {
  return (error) => {
    ending.threw(error);
    throw error;
  };
}

function follow(
  generator: Generator | AsyncGenerator,
  within: NonNullable<Observer["within"]>,
  ending: Ending,
): object {
  const see = (step: IteratorResult<unknown>): IteratorResult<unknown> => {
    if (step.done) ending.returned(step.value);
    return step;
  };
  const fail = rethrowing(ending);
  const resume = (method: "next" | "throw" | "return") => (value: unknown) => {
    let step: IteratorResult<unknown> | Promise<IteratorResult<unknown>>;
    try {
      step = within(() => generator[method](value));
    } catch (error) {
      return fail(error);
    }
    return "then" in step ? step.then(see, fail) : see(step);
  };
  const kind = Symbol.asyncIterator in generator ? Symbol.asyncIterator : Symbol.iterator;
  const iterator = { next: resume("next"), throw: resume("throw"), return: resume("return") };
  return { ...iterator, [kind]: () => iterator, [Symbol.toStringTag]: generator[Symbol.toStringTag as never] };
}
