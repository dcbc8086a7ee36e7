// How a call ends, whether it is plain, async or a generator.
import type { JoinPoint, Signature } from "weftwork";
import { kindOf } from "../objects.js";
import { misuse, type Run } from "./options.js";

export interface Observer {
  returned?(result: unknown): void;
  threw?(error: unknown): void;
  /** Runs the call, and each later step of a generator. */
  within?<Result>(step: () => Result): Result;
}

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

/** Proceeds, and tells the observer once how the call ended. The outcome stays as it is. */
export function observe(jp: JoinPoint, observer: Observer): unknown {
  const { within = (step) => step() } = observer;
  const fail = (error: unknown): never => {
    observer.threw?.(error);
    throw error;
  };
  const succeed = (result: unknown): unknown => (observer.returned?.(result), result);
  let result: unknown;
  try {
    result = within(() => jp.proceed());
  } catch (error) {
    fail(error);
  }
  if (jp.signature.modifiers.includes("generator") && isIterator(result)) return follow(result, within, succeed, fail);
  // Other thenables, such as a query builder, would start their work at `then`.
  if (kindOf(result) !== "Promise") return succeed(result);
  // Some libraries add methods to the promise that they give.
  return Object.assign(
    (result as Promise<unknown>).then(succeed, fail),
    Object.fromEntries(Object.entries(result as object)),
  );
}

function isIterator(value: unknown): value is Generator | AsyncGenerator {
  return kindOf(value).endsWith("Generator");
}

function follow(
  generator: Generator | AsyncGenerator,
  within: NonNullable<Observer["within"]>,
  succeed: (result: unknown) => void,
  fail: (error: unknown) => never,
): object {
  const see = (step: IteratorResult<unknown>): IteratorResult<unknown> => (step.done && succeed(step.value), step);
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
