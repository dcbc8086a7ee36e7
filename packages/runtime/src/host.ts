// What the runtime uses of Node where it finds it. It imports nothing, so that a bundler has no Node module to find.

interface Host {
  process?: { getBuiltinModule?(name: string): unknown };
}

export function nodeModule<Exports>(name: string): Exports | undefined {
  return (globalThis as Host).process?.getBuiltinModule?.(name) as Exports | undefined;
}

export interface Storage<Store> {
  getStore(): Store | undefined;
  run<Result>(store: Store, callback: () => Result): Result;
}

type Improve = <Store>(fallback: Storage<Store>, warn: () => void) => Storage<Store>;

/** Node's AsyncLocalStorage, or the nearest that the host has to it. In a browser a store ends at the first `await`. */
export function asyncStorage<Store>(): Storage<Store> {
  type Hooks = { AsyncLocalStorage?: new () => Storage<Store> };
  const Native = (globalThis as Hooks).AsyncLocalStorage ?? nodeModule<Hooks>("node:async_hooks")?.AsyncLocalStorage;
  if (Native) return new Native();

  const improve = Reflect.get(globalThis, Symbol.for("weftwork.workerd")) as Improve | undefined;
  // Only workerd has this global. Unlike a browser it can do better, so it is told how.
  let mustWarn = "WebSocketPair" in globalThis;
  const warn = (): void => {
    if (mustWarn)
      console.warn(
        "weftwork: cflow and withContext end at the first await here. Add the compatibility flag nodejs_als, and bundle with the condition workerd.",
      );
    mustWarn = false;
  };
  // A store that outlived its call could be seen by another.
  const stack: Store[] = [];
  const fallback: Storage<Store> = {
    getStore: () => stack[stack.length - 1],
    run(store, callback) {
      if (!improve) warn();
      stack.push(store);
      try {
        return callback();
      } finally {
        stack.pop();
      }
    },
  };
  return improve?.(fallback, warn) ?? fallback;
}

/** The target of a read of `process.env`. In a browser there is none, and a bundler has replaced the read itself. */
export function hostProcess(): object {
  const { process } = globalThis as { process?: { env?: object } };
  return process?.env ? process : { env: {} };
}
