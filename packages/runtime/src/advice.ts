// What advice gives back, and what follows from it.

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === "function";
}

/** Refuses a promise where nothing can wait for it, as going on would skip a guard. */
export function sync<Value>(value: Value, advice: string): Value {
  if (value !== undefined && isThenable(value)) refusePromise(value, advice);
  return value;
}

function refusePromise(promise: PromiseLike<unknown>, advice: string): never {
  // The TypeError is the report. A rejection on top of it would end the process.
  Promise.resolve(promise).catch(() => {});
  throw new TypeError(`"${advice}" returned a promise, which only before advice on an async function may do.`);
}

/** Runs after advice that has `"await": true`. */
export function settle(
  run: () => unknown,
  onResult?: (result: unknown) => void,
  onError?: (error: unknown) => void,
): unknown {
  const succeed = (result: unknown): unknown => {
    onResult?.(result);
    return result;
  };
  const fail = (error: unknown): never => {
    onError?.(error);
    throw error;
  };
  let result: unknown;
  try {
    result = run();
  } catch (error) {
    fail(error);
  }
  if (!isThenable(result)) return succeed(result);
  // A subclass of Promise makes its own kind.
  return (result instanceof Promise ? result : Promise.resolve(result)).then(succeed, fail);
}

/** What a generator does with the rest of its chain: it yields from an iterable, and returns anything else. */
export function delegate(result: unknown): unknown {
  // A generator is its own iterator. Asking it for one would run what the program may have put on the prototypes.
  const kind = isObject(result) ? (Reflect.get(result, Symbol.toStringTag) as unknown) : undefined;
  if (kind === "Generator") return { [Symbol.iterator]: () => result };
  if (kind === "AsyncGenerator") return { [Symbol.asyncIterator]: () => result };
  if (isObject(result) && (Symbol.iterator in result || Symbol.asyncIterator in result)) return result;
  return { [Symbol.iterator]: () => ({ next: () => ({ done: true, value: result }) }) };
}
