// `@CacheEvict` and `@CachePut`
import type { JoinPoint, Signature } from "weftwork";
import type { CacheEvictValues, CachePutValues } from "../annotations.js";
import { cacheParts, identityOf, memoryKey, storeKey } from "../caching/keys.js";
import { Memory } from "../caching/memory.js";
import { cachesNamed, dropFrom, type Cache } from "../caching/registry.js";
import { callOf, sourceOf } from "../calls/call.js";
import { compileKey } from "../calls/key.js";
import { FLAG, NAMES, TEXT, advice, type Advice, type Run } from "../calls/options.js";
import { isThenable } from "../calls/outcome.js";
import { reportFailure, warn } from "../calls/report.js";
import { overdue } from "../deadlines.js";
import { isObject } from "../objects.js";
import { settings } from "../settings.js";
import { openTransaction } from "../transactions.js";
import type { CacheStore } from "../types.js";

/** One change to the caches of a name. With no `parts` it is for every entry. */
interface Change {
  annotation: string;
  signature: Signature;
  name: string;
  parts: unknown[] | undefined;
}

/** How many results wait for a `@Cached` that has not been called yet. */
const EARLY = 1000;

export const cacheEvict: Advice = /* @__PURE__ */ advice<CacheEvictValues>(
  { annotation: "CacheEvict", short: "name", rules: { enabled: FLAG, name: NAMES, key: TEXT, all: FLAG } },
  (values, signature) => {
    if (values.all && values.key !== undefined) throw new TypeError('Give "key" or "all", and not both.');
    return changing("CacheEvict", values, signature, evict);
  },
);

export const cachePut: Advice = /* @__PURE__ */ advice<CachePutValues>(
  { annotation: "CachePut", short: "name", rules: { enabled: FLAG, name: NAMES, key: TEXT } },
  (values, signature) => changing("CachePut", values, signature, put),
);

/** Applies the change once the call has succeeded, and its transaction too. */
function changing(annotation: string, values: CacheEvictValues, signature: Signature, apply: typeof put): Run {
  const [names, key] = [[values.name ?? []].flat(), compileKey(values.key, signature, true)];
  if (names.length === 0) throw new TypeError('It needs "name": that of a @Cached.');
  const needsResult =
    typeof key === "function" ||
    key?.some((part) => typeof part !== "string" && !part.isParameter && part.root === "result");
  const warned = new Set<string>();

  return (jp) => {
    const [call, transaction] = [callOf(jp), openTransaction()];
    const partsNow = (): unknown[] | undefined => (values.all ? undefined : cacheParts(annotation, key, call));
    // A call with no key is refused before it changes anything.
    const early = needsResult ? undefined : partsNow();
    const finish = (result: unknown, isPromised: boolean): unknown => {
      call.result = result;
      const parts = needsResult ? partsNow() : early;
      const pending = names.flatMap((name) => {
        const change = { annotation, signature, name, parts };
        if (
          parts &&
          !cachesNamed(name).caches.every((cache) => mayAgree(cache, { key, signature })) &&
          warned.size < warned.add(name).size
        )
          warn(
            annotation,
            signature,
            `Its key can never be that of the @Cached "${name}". Write both in the same form.`,
          );
        if (!transaction || transaction.state !== "open") return apply(change, jp, result, isPromised);
        // Others may fill the cache again from what is committed, until this is.
        transaction.afterwards.push((isCommitted) =>
          Promise.all(isCommitted ? apply(change, jp, result, isPromised) : evict(change)),
        );
        return evict(change);
      });
      return isPromised && pending.length > 0 ? Promise.all(pending).then(() => result) : result;
    };
    const fail = (error: unknown): never => {
      // After a time-out the work goes on, and may still change what is cached.
      const drop = (): unknown => names.map((name) => evict({ annotation, signature, name, parts: early }));
      if (isObject(error)) overdue().get(error)?.then(drop, drop);
      throw error;
    };
    const result = jp.proceed();
    return isThenable(result)
      ? Promise.resolve(result).then((value) => finish(value, true), fail)
      : finish(result, false);
  };
}

/** Two templates must have the same text between their values, and two lists of arguments the same parameters. */
function mayAgree(...both: Pick<Cache, "key" | "signature">[]): boolean {
  if (both.some(({ key }) => typeof key === "function")) return true;
  const formOf = ({ key, signature }: (typeof both)[number]): unknown =>
    both.every((it) => !it.key)
      ? signature.parameters.length
      : [key ?? []]
          .flat()
          .filter((part) => typeof part === "string")
          .join("");
  return new Set(both.map(formOf)).size === 1;
}

/** Gives what the stores still have to do. None of it rejects. */
function evict(change: Change): Promise<unknown>[] {
  const named = cachesNamed(change.name);
  const { caches } = named;
  dropFrom(named, change.parts && memoryKey(change.annotation, change.signature, change.parts));
  // Until its function has been called here, nothing says which store a cache is in.
  const stores = Object.entries(settings().stores ?? {}).filter(
    ([name]) => caches.length === 0 || caches.some(({ values }) => values.store === name),
  );
  return stores.map(([, store]) => inStore(change, (hash) => store.drop(change.name, hash)));
}

function put(change: Change, jp: JoinPoint, result: unknown, isPromised: boolean): Promise<unknown>[] {
  const [dropped, named] = [evict(change), cachesNamed(change.name)];
  // The result is that of one function at most.
  if (result === undefined || named.caches.length > 1) return dropped;
  const key = memoryKey(change.annotation, change.signature, change.parts ?? []);
  const owner = isObject(jp.this) ? identityOf(jp.this) : 0;
  if (named.caches.length === 0) {
    const early = (named.early ??= new Memory(EARLY, 0));
    early.keep(early.begin(key, owner, [result, isPromised]));
    named.onFirst = (cache) => {
      named.early = named.onFirst = undefined;
      for (const it of early.list()) keepIn(cache, it.key, it.owner, it.result as [unknown, boolean], it.until);
    };
  }
  const written = named.caches.flatMap((cache) => {
    keepIn(cache, key, owner, [result, isPromised]);
    const { store: name = "", seconds = 60 } = cache.values;
    const store: CacheStore | undefined = settings().stores?.[name];
    const write = (hash = ""): Promise<void> | undefined =>
      store?.write(change.name, hash, [sourceOf(cache.signature), result], Math.ceil(seconds * 1000));
    return store ? [Promise.all(dropped).then(() => inStore(change, write))] : [];
  });
  return [...dropped, ...written];
}

/** Where each instance has its own results, it is for the instance that was called. */
function keepIn(
  { memory, values, isAsync, signature }: Cache,
  key: unknown,
  owner: number,
  [result, isPromised]: [unknown, boolean],
  since?: number,
): void {
  // What a function gives that is not written as async is not known.
  if (values.store || (isPromised && !isAsync)) return;
  memory.keep(
    memory.begin(
      key,
      values.shared || !signature.declaringType ? 0 : owner,
      isAsync ? Promise.resolve(result) : result,
    ),
    since,
  );
}

async function inStore({ annotation, signature, parts }: Change, step: (hash?: string) => unknown): Promise<void> {
  try {
    await step(parts && (await storeKey(annotation, signature, parts)));
  } catch (error) {
    reportFailure(annotation, signature, error);
  }
}
