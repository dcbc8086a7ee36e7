// `@Cached`
import type { JoinPoint } from "weftwork";
import type { CachedValues } from "../annotations.js";
import { cacheParts, identityOf, memoryKey } from "../caching/keys.js";
import { Memory } from "../caching/memory.js";
import { cachesNamed } from "../caching/registry.js";
import { throughStore } from "../caching/stored.js";
import { callOf, nameOf } from "../calls/call.js";
import { compileKey } from "../calls/key.js";
import { COUNT, FLAG, NAME, SPAN, TEXT, advice, misuse, type Advice } from "../calls/options.js";
import { isAsync, isPlainPromise, isThenable, keepingPromise, needAsync } from "../calls/outcome.js";
import { warn } from "../calls/report.js";
import { isObject } from "../objects.js";
import { named } from "../settings.js";
import { openTransaction } from "../transactions.js";

export { cacheEvict, cachePut } from "./evict.js";

const rules = { enabled: FLAG, seconds: SPAN, max: COUNT, key: TEXT, shared: FLAG, name: NAME, store: NAME };
const CLOSURES = "All closures of a nested function would share their results. Move it out, or set shared: true.";

export const cached: Advice = /* @__PURE__ */ advice<CachedValues>(
  { annotation: "Cached", short: "seconds", rules },
  (values, signature) => {
    const { seconds = 60, max = 1000, shared, store, name = nameOf(signature) } = values;
    const [compiled, milliseconds] = [compileKey(values.key, signature), Math.ceil(seconds * 1000)];
    if (store) needAsync(signature);
    const cache = {
      memory: new Memory(max, milliseconds),
      values,
      key: compiled,
      isAsync: isAsync(signature),
      signature,
    };
    const [{ memory }, all] = [cache, cachesNamed(name)];
    all.caches.push(cache);
    all.onFirst?.(cache);
    let hasWarned = false;
    const warnOnce = (cause: string): void => void (hasWarned ||= (warn("Cached", signature, cause), true));

    const miss = (jp: JoinPoint, parts: unknown[], key: unknown, owner: number): unknown => {
      // A method belongs to its object. Any other nested function may hold variables that no key can see.
      if (!shared && !signature.declaringType && !(owner && signature.name in (jp.this as object))) {
        if (jp.enclosing) throw misuse("Cached", signature, CLOSURES);
        if (signature.closure) return (warnOnce(`Nothing is kept. ${CLOSURES}`), jp.proceed());
      }
      // What a transaction reads may be rolled back.
      const mayKeep = !openTransaction();
      const found = store && named("stores", store);
      if (store && (!found || (owner && signature.declaringType && !signature.modifiers.includes("static"))))
        throw misuse(
          "Cached",
          signature,
          found
            ? "A store cannot tell instances apart. Set shared: true."
            : `There is no store "${store}". Pass it to configure({ stores }).`,
        );
      const result = found ? throughStore(jp, found, name, parts, milliseconds, mayKeep) : jp.proceed();
      if (!mayKeep) return result;
      if (!isThenable(result)) return (memory.keep(memory.begin(key, owner, result)), result);
      if (!cache.isAsync && !isPlainPromise(result) && Object.getPrototypeOf(result) !== Object.prototype)
        warnOnce("Its thenable is run, and callers get a promise in its place. Make the function async.");
      const flight: Promise<unknown> = Promise.resolve(result).then(
        (value) => (found ? memory.remove(entry) : memory.keep(entry), value),
        (error: unknown) => (memory.remove(entry), Promise.reject(error)),
      );
      const entry = memory.begin(key, owner, flight);
      return flight;
    };

    return keepingPromise(signature, (jp) => {
      const parts = compiled ? cacheParts("Cached", compiled, callOf(jp)) : jp.args;
      const key = memoryKey("Cached", signature, parts);
      const owner = !shared && isObject(jp.this) ? identityOf(jp.this) : 0;
      const known = memory.get(key, owner);
      return known ? known.result : miss(jp, parts, key, owner);
    });
  },
);
