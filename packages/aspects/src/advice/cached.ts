// `@Cached`
import type { JoinPoint } from "weftwork";
import type { CachedValues } from "../annotations.js";
import { cacheParts, identityOf, memoryKey } from "../caching/keys.js";
import { Load } from "../caching/load.js";
import { Memory, type Entry } from "../caching/memory.js";
import { cachesNamed, isChanging } from "../caching/registry.js";
import { throughStore, type StoredEntry } from "../caching/stored.js";
import { callOf, nameOf } from "../calls/call.js";
import { currentScope, inScope } from "../calls/context.js";
import { compileKey } from "../calls/key.js";
import { COUNT, FLAG, NAME, SPAN, TEXT, advice, misuse, type Advice, type Run } from "../calls/options.js";
import { isAsync, isPlainPromise, isThenable, keepingPromise, needAsync } from "../calls/promises.js";
import { warningOnce } from "../calls/warn-once.js";
import { isObject } from "../objects.js";
import { named } from "../settings.js";
import { isInTransaction } from "../transactions/current.js";

export { cacheEvict, cachePut } from "./evict.js";

const rules = { enabled: FLAG, seconds: SPAN, max: COUNT, key: TEXT, shared: FLAG, name: NAME, store: NAME };
const CLOSURES = "All closures of a nested function would share their results. Move it out, or set shared: true.";

export const cached: Advice = /* @__PURE__ */ advice<CachedValues>(
  { annotation: "Cached", short: "seconds", rules },
  (values, signature) => {
    const { seconds = 60, max = 1000, shared, name = nameOf(signature) } = values;
    const compiled = compileKey(values.key, signature);
    const milliseconds = Math.ceil(seconds * 1000);
    if (values.store) needAsync(signature);
    const memory = new Memory(max, milliseconds);
    const cache = { memory, values, key: compiled, isAsync: isAsync(signature), signature };
    const all = cachesNamed(name);
    all.caches.push(cache);
    all.onFirst?.(cache);
    const warnOnce = warningOnce("Cached", signature);

    /** A method belongs to its object. Any other nested function may hold variables that no key can see. */
    const mayBeClosure = (jp: JoinPoint, owner: number): boolean => {
      if (shared || signature.declaringType || (owner && signature.name in (jp.this as object))) return false;
      if (jp.enclosing) throw misuse("Cached", signature, CLOSURES);
      if (signature.closure) warnOnce(`Nothing is kept. ${CLOSURES}`);
      return signature.closure === true;
    };

    const storedEntry = (parts: unknown[], owner: number): StoredEntry | undefined => {
      if (!values.store) return undefined;
      const store = named("stores", values.store);
      if (!store)
        throw misuse("Cached", signature, `There is no store "${values.store}". Pass it to configure({ stores }).`);
      if (owner && signature.declaringType && !signature.modifiers.includes("static"))
        throw misuse("Cached", signature, "A store cannot tell instances apart. Set shared: true.");
      return { store, name, parts, milliseconds };
    };

    const proceed = (jp: JoinPoint): unknown => {
      const result = jp.proceed();
      if (cache.isAsync || !isThenable(result)) return result;
      if (!isPlainPromise(result) && Object.getPrototypeOf(result) !== Object.prototype)
        warnOnce("Its thenable is run, and callers get a promise in its place. Make the function async.");
      return Promise.resolve(result);
    };

    const startLoad = (jp: JoinPoint, key: unknown, owner: number, stored: StoredEntry | undefined): unknown => {
      const load = new Load(jp);
      const entry = memory.begin(key, owner, load);
      const work = (): unknown => (stored ? throughStore(jp, stored, () => !load.wasCutShort()) : proceed(jp));
      const given = load.run(work, (outcome, isPromised) => {
        if (outcome?.isSuccess && !stored) memory.keep(entry, outcome.result, isPromised);
        else memory.remove(entry);
      });
      if (!cache.isAsync && entry.load && isThenable(given)) entry.promise = weakly(given);
      return given;
    };

    const miss = (jp: JoinPoint, parts: unknown[], key: unknown, owner: number, load: Load | undefined): unknown => {
      if (mayBeClosure(jp, owner)) return jp.proceed();
      const stored = storedEntry(parts, owner);
      // What a transaction reads may be rolled back, and a load outside it may be waiting for its connection.
      if (isInTransaction()) return stored ? throughStore(jp, stored, () => false) : jp.proceed();
      if (!load) return startLoad(jp, key, owner, stored);
      return load.canBeJoined() ? load.join(jp, () => lookUp(jp)) : jp.proceed();
    };

    const lookUp: Run = (jp) => {
      const parts = compiled ? cacheParts("Cached", compiled, callOf(jp)) : jp.args;
      const key = memoryKey("Cached", signature, parts);
      // The change may be this transaction's own, which it must see.
      if (all.changes.size > 0 && isInTransaction() && isChanging(all, key)) return insideCache(jp.proceed);
      const owner = !shared && isObject(jp.this) ? identityOf(jp.this) : 0;
      const entry = memory.get(key, owner);
      if (!entry || entry.load) return insideCache(() => miss(jp, parts, key, owner, entry?.load));
      if (!entry.isPromised) return entry.result;
      return cache.isAsync ? Promise.resolve(entry.result) : samePromise(entry);
    };
    return keepingPromise(signature, lookUp);
  },
);

function insideCache(work: () => unknown): unknown {
  const scope = currentScope();
  return inScope({ ...scope, cacheDepth: (scope.cacheDepth ?? 0) + 1 }, work);
}

function samePromise(entry: Entry): PromiseLike<unknown> {
  const known = entry.promise?.deref();
  if (known) return known;
  const promise = Promise.resolve(entry.result);
  entry.promise = weakly(promise);
  return promise;
}

function weakly(promise: PromiseLike<unknown>): WeakRef<PromiseLike<unknown>> | undefined {
  // Not every host has it.
  return globalThis.WeakRef && new WeakRef(promise);
}
