// Values that hold for a call and all that it calls: the request's context, and the secrets at hand.
import { nodeProcess, shared } from "../shared.js";

export interface Storage<Value> {
  getStore(): Value | undefined;
  run<Result>(value: Value, callback: () => Result): Result;
}

interface Hooks {
  AsyncLocalStorage?: new <Value>() => Storage<Value>;
}

export function storage<Value>(name: string): () => Storage<Value> {
  return shared(name, () => {
    const hooks = (nodeProcess()?.getBuiltinModule?.("node:async_hooks") ?? globalThis) as Hooks;
    return hooks.AsyncLocalStorage ? new hooks.AsyncLocalStorage<Value>() : untilFirstAwait<Value>();
  });
}

/** For browsers. A value that outlived the call could be seen by another. */
function untilFirstAwait<Value>(): Storage<Value> {
  const stack: Value[] = [];
  return {
    getStore: () => stack.at(-1),
    run(value, callback) {
      stack.push(value);
      try {
        return callback();
      } finally {
        stack.pop();
      }
    },
  };
}

const context = /* @__PURE__ */ storage<object>("context");

/** Runs `callback` with a request's context, which policies and templates then see, also after an `await`. */
export function withContext<Result>(value: object, callback: () => Result): Result {
  return context().run(value, callback);
}

export function currentContext<Context extends object = Record<string, unknown>>(): Context | undefined {
  return context().getStore() as Context | undefined;
}
