// Where locks and cached results are kept, for several servers.

/** Where `@Idempotent` keeps its locks, for several servers. Each step must be atomic. */
export interface LockStore {
  /** Takes the lock unless it is held. `key` is a hash, and `token` is new each time. If it rejects, the call does not run. */
  acquire(key: string, token: string, milliseconds: number): Promise<boolean>;
  /** Frees the lock, if `token` still holds it. */
  release(key: string, token: string): Promise<void>;
  /** Has it last this long from now, if `token` still holds it. Without this, a call that outlasts its lock is only reported. */
  extend?(key: string, token: string, milliseconds: number): Promise<boolean>;
  /** For `replay`. `recall` gives what `remember` was given, or nothing. */
  remember?(key: string, value: unknown, milliseconds: number): Promise<void>;
  recall?(key: string): Promise<unknown>;
}

/** Where `@Cached` keeps results, for several servers. `cache` is its name, and `key` is a hash. Each step must be atomic. */
export interface CacheStore {
  /**
   * The version must change, and never come back, with each `drop` of this key or of the whole cache, and with each `write` of
   * this key that has no version. It may change at other times too, but each change keeps a running load out of the cache.
   */
  read(cache: string, key: string): Promise<{ version: string; value?: unknown }>;
  /** With a version, it writes only if the key still has that version. With none, it replaces the entry. */
  write(cache: string, key: string, value: unknown, milliseconds: number, version?: string): Promise<void>;
  /** With no key, it drops every entry. */
  drop(cache: string, key?: string): Promise<void>;
}
