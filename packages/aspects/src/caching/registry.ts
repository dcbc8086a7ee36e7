// The caches of `@Cached`, for those who know them by name.
import type { Signature } from "weftwork";
import type { CachedValues } from "../annotations.js";
import type { Compiled } from "../calls/template.js";
import { shared } from "../shared.js";
import type { Memory } from "./memory.js";

export interface Cache {
  memory: Memory;
  values: CachedValues;
  key: Compiled | undefined;
  /** Its function gives a promise. */
  isAsync: boolean;
  signature: Signature;
}

/** What one `@CacheEvict` or `@CachePut` does to the caches of one name, from the start of its call until it is settled. */
export interface Change {
  /** There is none if it is for every entry, or until the result has given it. */
  key: unknown;
  /** For a `@CachePut`: the keys that others have changed in the meantime. `undefined` stands for all. */
  overtaken?: Set<unknown>;
}

export interface Named {
  /** A function is here from its first call on. */
  caches: Cache[];
  /** The changes that are under way. */
  changes: Set<Change>;
  /** What `@CachePut` has for the first of the caches, until there is one. */
  early?: Memory;
  onFirst?: (cache: Cache) => void;
}

const all = /* @__PURE__ */ shared("caches by name", () => new Map<string, Named>());

export function cachesNamed(name: string): Named {
  const named = all().get(name) ?? { caches: [], changes: new Set() };
  all().set(name, named);
  return named;
}

/** Whether what the cache has for the key may be older than a write that is not committed yet. */
export function isChanging({ changes }: Named, key: unknown): boolean {
  for (const change of changes) if (change.key === undefined || Object.is(change.key, key)) return true;
  return false;
}

/** The entries of the key that this process has, or else all of them. */
export function dropFrom({ caches, early }: Named, key?: unknown): void {
  for (const memory of [early, ...caches.map((cache) => cache.memory)]) memory?.drop(key);
}

/** Empties the caches of `@Cached` in this process that have this name, such as `Prices.of`, or else all. */
export function clearCaches(name?: string): void {
  for (const named of name === undefined ? all().values() : [cachesNamed(name)]) dropFrom(named);
}
