// What `@Idempotent` asks of a lock, in this process or in a store.

export interface Claim {
  key: string;
  milliseconds: number;
  /** With `replay`: what stands for all the arguments. */
  fingerprint: string | undefined;
}

export interface Lock {
  /** For the end of the call. The lock lasts until then in any case. With `replay` and a result, its window starts anew. */
  end(isFreed: boolean, kept?: { result: unknown }): Promise<unknown> | undefined;
}

/** Another call has the lock. With `replay`, it has a record once that call has ended. */
export interface Held {
  record?: { fingerprint: string; result?: unknown };
}
