// What `@Idempotent` asks of a lock, in this process or in a store.

export interface Claim {
  key: string;
  milliseconds: number;
  /** With `replay`: what stands for all the arguments. */
  fingerprint: string | undefined;
}

/** What a repeat is told. With no result, it is refused. */
export interface Kept {
  result?: unknown;
}

export interface Lock {
  /** For the end of the call. The lock lasts until then in any case. With `replay` and `kept`, its window starts anew. */
  end(isFreed: boolean, kept?: Kept): Promise<unknown> | undefined;
}

/** Another call has the lock. With `replay`, it has a record once that call has ended. */
export interface Held {
  record?: Kept & { fingerprint: string };
}
