// What `@CacheEvict` and `@CachePut` do to the caches of one name, in this process and in stores.
import type { Signature } from "weftwork";
import { sourceOf } from "../calls/call.js";
import { reportFailure } from "../calls/report.js";
import { andThen, pendingOf } from "../model/outcome.js";
import { settings } from "../settings.js";
import type { CacheStore } from "../types.js";
import { memoryKey, storeKey } from "./keys.js";
import { Memory, type Entry } from "./memory.js";
import { cachesNamed, dropFrom, type Cache, type Change, type Named } from "./registry.js";

/** How many results wait for a `@Cached` that has not been called yet. */
const EARLY = 1000;

/** A result, and the object whose method gave it. */
export type Fresh = Pick<Entry, "result" | "isPromised" | "owner">;

/** None of its promises rejects. */
export class CacheChange implements Change {
  key: unknown;
  overtaken: Set<unknown> | undefined;
  private parts: unknown[] | undefined;
  private readonly named: Named;
  private holds = 1;
  /** What the stores still do for the last eviction. */
  private dropping: Promise<unknown> | undefined;

  constructor(
    private readonly annotation: "CacheEvict" | "CachePut",
    private readonly signature: Signature,
    private readonly name: string,
  ) {
    this.named = cachesNamed(name);
    if (annotation === "CachePut") this.overtaken = new Set();
  }

  /** Until then it is for every entry. */
  narrow(parts: unknown[]): void {
    this.key = memoryKey(this.annotation, this.signature, parts);
    this.parts = parts;
  }

  begin(): void {
    this.named.changes.add(this);
  }

  /** Gives a function that runs `action`. The change is under way until it has. */
  step<Args extends unknown[]>(action: (...args: Args) => unknown): (...args: Args) => unknown {
    this.holds++;
    return (...args) => andThen(action(...args), () => this.release());
  }

  /** For the end of the call, and of each step. */
  release(): void {
    if (--this.holds === 0) this.named.changes.delete(this);
  }

  evict(): Promise<unknown> | undefined {
    const { named, name, key } = this;
    for (const other of named.changes) {
      const mayClash = key === undefined || other.key === undefined || Object.is(other.key, key);
      if (other !== this && mayClash) other.overtaken?.add(key);
    }
    dropFrom(named, key);
    // Until its function has been called here, nothing says which store a cache is in.
    const stores = Object.entries(settings().stores ?? {}).filter(
      ([store]) => named.caches.length === 0 || named.caches.some(({ values }) => values.store === store),
    );
    const dropping = pendingOf(stores.map(([, store]) => this.inStore((hash) => store.drop(name, hash))));
    // A load that began in the meantime may have found the old entry in the store.
    this.dropping = dropping?.then(() => {
      for (const { values, memory } of named.caches) if (values.store) memory.drop(key);
    });
    return this.dropping;
  }

  /** For right after an eviction. */
  put(fresh: Fresh): Promise<unknown> | undefined {
    const { named, key } = this;
    const [cache, another] = named.caches;
    // The result is that of one function at most.
    if (fresh.result === undefined || key === undefined || another || this.isOvertaken()) return undefined;
    if (cache) keepIn(cache, key, fresh);
    else keepEarly(named, key, fresh);
    const store = cache && settings().stores?.[cache.values.store ?? ""];
    if (!store) return undefined;
    return this.dropping?.then(() => this.inStore((hash = "") => this.write(store, cache, hash, fresh.result)));
  }

  /** Of two calls that overlap, it is not known whose write was the last. */
  private isOvertaken(): boolean {
    return this.overtaken !== undefined && (this.overtaken.has(undefined) || this.overtaken.has(this.key));
  }

  private async write(store: CacheStore, cache: Cache, hash: string, result: unknown): Promise<void> {
    // With the version, an eviction that comes between these two requests holds.
    const { version } = await store.read(this.name, hash);
    if (this.isOvertaken()) return;
    const milliseconds = Math.ceil((cache.values.seconds ?? 60) * 1000);
    await store.write(this.name, hash, [sourceOf(cache.signature), result], milliseconds, version);
  }

  private async inStore(step: (hash?: string) => unknown): Promise<void> {
    const { annotation, signature, parts } = this;
    try {
      await step(parts && (await storeKey(annotation, signature, parts)));
    } catch (error) {
      reportFailure(annotation, signature, error);
    }
  }
}

function keepEarly(named: Named, key: unknown, { owner, result, isPromised }: Fresh): void {
  const early = (named.early ??= new Memory(EARLY, 0));
  early.keep(early.begin(key, owner), result, isPromised);
  named.onFirst = (cache) => {
    named.early = undefined;
    named.onFirst = undefined;
    for (const entry of early.list()) keepIn(cache, entry.key, entry, entry.until);
  };
}

/** Where each instance has its own results, it is for the instance that was called. */
function keepIn({ memory, values, isAsync, signature }: Cache, key: unknown, fresh: Fresh, since?: number): void {
  // What a function gives that is not written as async is not known.
  if (values.store || (fresh.isPromised && !isAsync)) return;
  const owner = values.shared || !signature.declaringType ? 0 : fresh.owner;
  memory.keep(memory.begin(key, owner), fresh.result, isAsync, since);
}
