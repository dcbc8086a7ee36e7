// What holds for a call and all that it calls, also after an `await`.
import type { Deadline } from "../deadlines.js";
import type { Secrets } from "../privacy/secrets.js";
import { nodeProcess, shared } from "../shared.js";
import type { Transaction } from "../transactions.js";

export interface Scope {
  /** What `withContext` was given. */
  context?: object;
  secrets?: Secrets;
  /** One for each manager, the nearest last. */
  transactions?: Transaction[];
  deadline?: Deadline;
}

interface Storage {
  getStore(): Scope | undefined;
  run<Result>(scope: Scope, callback: () => Result): Result;
}

/** One for all, as each of Node's stores adds to the cost of every promise. */
const storage = /* @__PURE__ */ shared("scope", (): Storage => {
  const hooks = nodeProcess()?.getBuiltinModule?.("node:async_hooks") ?? globalThis;
  const { AsyncLocalStorage } = hooks as { AsyncLocalStorage?: new () => Storage };
  if (AsyncLocalStorage) return new AsyncLocalStorage();
  // In a browser it ends at the first `await`. A value that outlived the call could be seen by another.
  const stack: Scope[] = [];
  return {
    getStore: () => stack.at(-1),
    run(scope, callback) {
      stack.push(scope);
      try {
        return callback();
      } finally {
        stack.pop();
      }
    },
  };
});

const EMPTY: Scope = {};

export function currentScope(): Scope {
  return storage().getStore() ?? EMPTY;
}

export function inScope<Result>(scope: Scope, callback: () => Result): Result {
  return storage().run(scope, callback);
}

/** Runs `callback` with a request's context, which policies and templates then see, also after an `await`. */
export function withContext<Result>(context: object, callback: () => Result): Result {
  return inScope({ ...currentScope(), context }, callback);
}

export function currentContext<Context extends object = Record<string, unknown>>(): Context | undefined {
  return currentScope().context as Context | undefined;
}
