// Locks and caches in Redis, for several servers.
import type { CacheStore, LockStore } from "../stores.js";
import { cachesIn } from "./caches.js";
import { withoutKeyPrefix, type RedisClient } from "./client.js";
import { locksIn } from "./locks.js";
import { heedingUnprefixedLocks } from "./unprefixed-locks.js";

export type { RedisClient };

export interface RedisStoreOptions {
  /** It follows the client's `keyPrefix` in all keys. The default is `weftwork:idempotent:` for locks, and `weftwork:` for caches. */
  prefix?: string;
  /** How many milliseconds to wait for an answer. The default is 1,000. */
  timeout?: number;
}

/** A store for `configure({ store, stores })`. */
export function redisStore(client: RedisClient, options?: RedisStoreOptions): Required<LockStore> & CacheStore;
/**
 * No call gets this signature, but `ReturnType<typeof redisStore>` and typed mocks do. Programs both assign a plain
 * `LockStore` to that type and use it as a `CacheStore`, which no other type allows.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export function redisStore(client: RedisClient, options?: RedisStoreOptions): any;
export function redisStore(client: RedisClient, options: RedisStoreOptions = {}): Required<LockStore> & CacheStore {
  const { prefix, timeout = 1000 } = options;
  const lockPrefix = prefix ?? "weftwork:idempotent:";
  const locks = locksIn(client, lockPrefix, timeout);
  const unprefixed = withoutKeyPrefix(client);
  return {
    ...(unprefixed ? heedingUnprefixedLocks(locks, unprefixed, lockPrefix, timeout) : locks),
    ...cachesIn(client, prefix ?? "weftwork:", timeout),
  };
}
