// The results of one `@Cached` function. When it is full, the one that was used longest ago goes.
import type { Load } from "./load.js";

/** What stands for `this`. It is 0 where there is none, or where all share their results. */
export type Owner = number;

export interface Entry {
  key: unknown;
  owner: Owner;
  /** Never a promise, which would keep the async context of the request that made it. */
  result: unknown;
  /** Callers are owed a promise of the result. */
  isPromised: boolean;
  /** The one that they were last given, for as long as one of them holds it. React's `use` needs the very same. */
  promise?: WeakRef<PromiseLike<unknown>>;
  /** The call that is to give the result. */
  load?: Load;
  /** A call that has not ended has none. It neither expires nor is pushed out, so there is never a second for its key. */
  until?: number;
  older?: Entry;
  newer?: Entry;
}

export class Memory {
  private readonly entries = new Map<unknown, Map<Owner, Entry>>();
  /** The ends of a ring through those that have ended. */
  private readonly ring = {} as Entry;
  private size = 0;

  constructor(
    private readonly max: number,
    private readonly milliseconds: number,
  ) {
    this.ring.older = this.ring.newer = this.ring;
  }

  get(key: unknown, owner: Owner): Entry | undefined {
    const entry = this.entries.get(key)?.get(owner);
    if (entry?.until === undefined) return entry;
    if (entry.until < performance.now()) return this.remove(entry);
    if (this.ring.older !== entry) this.link(this.unlink(entry));
    return entry;
  }

  /** Adds one that has not ended. */
  begin(key: unknown, owner: Owner, load?: Load): Entry {
    this.remove(this.entries.get(key)?.get(owner));
    const entry: Entry = {
      key,
      owner,
      load,
      result: undefined,
      isPromised: false,
      promise: undefined,
      until: undefined,
      older: undefined,
      newer: undefined,
    };
    this.entries.set(key, (this.entries.get(key) ?? new Map<Owner, Entry>()).set(owner, entry));
    return entry;
  }

  /** One that has been dropped meanwhile is too old to keep. */
  keep(entry: Entry, result: unknown, isPromised: boolean, since = performance.now()): void {
    if (!this.has(entry)) return;
    entry.load = undefined;
    entry.result = result;
    entry.isPromised = isPromised;
    entry.until = since + this.milliseconds;
    this.link(entry);
    if (++this.size > this.max) this.remove(this.ring.newer);
  }

  remove(entry: Entry | undefined): undefined {
    if (!entry || !this.has(entry)) return;
    const owners = this.entries.get(entry.key);
    if (owners?.delete(entry.owner) && owners.size === 0) this.entries.delete(entry.key);
    if (!entry.newer) return;
    this.unlink(entry);
    this.size--;
  }

  /** Those of the key, whoever owns them, or else all. */
  list(key?: unknown): Entry[] {
    const all = key === undefined ? [...this.entries.values()] : [this.entries.get(key)];
    return all.flatMap((owners) => [...(owners?.values() ?? [])]);
  }

  drop(key?: unknown): void {
    this.list(key).forEach((entry) => this.remove(entry));
  }

  private has(entry: Entry): boolean {
    return this.entries.get(entry.key)?.get(entry.owner) === entry;
  }

  private link(entry: Entry): void {
    const newest = (entry.older = this.ring.older as Entry);
    entry.newer = this.ring;
    newest.newer = this.ring.older = entry;
  }

  private unlink(entry: Entry): Entry {
    const { older, newer } = entry as Required<Entry>;
    older.newer = newer;
    newer.older = older;
    return entry;
  }
}
