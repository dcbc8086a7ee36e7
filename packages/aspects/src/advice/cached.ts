// `@Cached`
import { LRUCache } from "lru-cache";
import type { CachedValues } from "../annotations.js";
import { callOf, nameOf } from "../calls/call.js";
import { keyOf } from "../calls/key.js";
import { COUNT, FLAG, NAME, SPAN, TEXT, advice, misuse, type Advice } from "../calls/options.js";
import { isThenable, keepingPromise } from "../calls/outcome.js";
import { compile } from "../calls/template.js";
import { isObject } from "../objects.js";
import { caches } from "../settings.js";

const identities = new WeakMap<WeakKey, number>();
let lastIdentity = 0;

/** An instance may have state that its properties do not show, so only the very same one counts as equal. */
function identify(value: object | symbol): string {
  const registered = typeof value === "symbol" ? Symbol.keyFor(value) : undefined;
  if (registered !== undefined) return `for ${registered}`;
  if (!identities.has(value)) identities.set(value, ++lastIdentity);
  return String(identities.get(value));
}

const rules = { enabled: FLAG, seconds: SPAN, max: COUNT, key: TEXT, shared: FLAG, name: NAME };

export const cached: Advice = /* @__PURE__ */ advice<CachedValues>(
  { annotation: "Cached", short: "seconds", rules },
  (values, signature) => {
    const { seconds = 60, max = 1000, shared, name = nameOf(signature) } = values;
    const compiled = values.key === undefined ? undefined : compile(values.key, signature);
    // `max` would set aside room for all its entries at once.
    const results = new LRUCache<string, { result: unknown }>({
      maxSize: max,
      sizeCalculation: () => 1,
      ttl: Math.ceil(seconds * 1000),
      ttlResolution: 0,
    });
    /** A call that has not ended neither expires nor is pushed out, so there is never a second for its key. */
    const flights = new Map<string, Promise<unknown>>();
    caches().push([name, () => (results.clear(), flights.clear())]);

    const fly = (key: string, pending: PromiseLike<unknown>): Promise<unknown> => {
      // The cache may be cleared meanwhile, and this result is then too old to keep.
      const land = (): boolean => flights.get(key) === flight && flights.delete(key);
      const flight: Promise<unknown> = Promise.resolve(pending).then(
        (result) => (land() && results.set(key, { result: flight }), result),
        (error: unknown) => (land(), Promise.reject(error)),
      );
      flights.set(key, flight);
      return flight;
    };

    return keepingPromise(signature, (jp) => {
      const owner = !shared && isObject(jp.this) ? identify(jp.this) : "";
      // A method belongs to its object. Any other nested function may hold variables that no key can see.
      if (!shared && jp.enclosing && !signature.declaringType && !(owner && signature.name in (jp.this as object))) {
        const cause = "All closures of a nested function would share their results. Move it out, or set shared: true.";
        throw misuse("Cached", signature, cause);
      }
      const key = `${owner} ${keyOf("Cached", compiled, callOf(jp), identify)}`;
      const known = results.get(key);
      if (known || flights.has(key)) return known ? known.result : flights.get(key);
      const result = jp.proceed();
      if (isThenable(result)) return fly(key, result);
      results.set(key, { result });
      return result;
    });
  },
);
