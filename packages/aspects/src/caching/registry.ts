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

interface Named {
  /** A function is here from its first call on. */
  caches: Cache[];
  /** Gives the first of them what `@CachePut` had for it until then. */
  onFirst?: (cache: Cache) => void;
  /** Holds that. */
  early?: Memory;
}

const all = /* @__PURE__ */ shared("named caches", () => new Map<string, Named>());

export function cachesNamed(name: string): Named {
  const named = all().get(name) ?? { caches: [] };
  all().set(name, named);
  return named;
}

/** The entries of the key that this process has, or else all of them. */
export function dropFrom({ caches, early }: Named, key?: unknown): void {
  for (const memory of [early, ...caches.map((cache) => cache.memory)]) memory?.drop(key);
}

/** Empties the caches of `@Cached` in this process that have this name, such as `Prices.of`, or else all. */
export function clearCaches(name?: string): void {
  for (const named of name === undefined ? all().values() : [cachesNamed(name)]) dropFrom(named);
}
