// Loaded only under the `workerd` export condition. With the flag `nodejs_als`, only an import gives AsyncLocalStorage there,
// and with no flag a static one would stop the worker. So it is imported on the side, and arrives before the first request.
import type { Storage } from "./host.js";

type Native = new () => Storage<unknown>;

let Native: Native | undefined;
let isSettled = false;

// A bundler would look for a module that is named in one piece.
import(/* @vite-ignore */ /* webpackIgnore: true */ ["node", "async_hooks"].join(":"))
  .then((hooks: { AsyncLocalStorage?: Native }) => (Native = hooks.AsyncLocalStorage))
  .catch(() => {})
  .finally(() => (isSettled = true));

/** Takes a storage that ends at the first `await`, for as long as there is no better one. */
function improve(fallback: Storage<unknown>, warn: () => void): Storage<unknown> {
  let native: Storage<unknown> | undefined;
  const current = (): Storage<unknown> => (native ??= Native && new Native()) ?? fallback;
  return {
    getStore: () => current().getStore(),
    run(store, callback) {
      if (isSettled && !Native) warn();
      return current().run(store, callback);
    },
  };
}

Reflect.set(globalThis, Symbol.for("weftwork.workerd"), improve);
