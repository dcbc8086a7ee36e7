// Caches whose entries no late or repeated command can make stale.
import type { CacheStore } from "../stores.js";
import { DROP, LONGEST_LOAD, READ, SHORTEST_WORD, WRITE, cacheKeys, cacheScript } from "./cache-format.js";
import { evaluate, type RedisClient } from "./client.js";
import { UnconfirmedDrops, type DroppedKey } from "./drops.js";
import { fromText, toText } from "./values.js";
import { inTime } from "./waiting.js";

interface Target {
  cache: string;
  key: DroppedKey;
  /** Names an unversioned write. */
  receipt?: string;
}

export function cachesIn(client: RedisClient, prefix: string, timeout: number): CacheStore {
  const dropsByCache = new Map<string, UnconfirmedDrops>();
  /** Unversioned writes that wait for their version. A later drop of their key takes them out. */
  const replacements = new Set<Target>();

  function send(body: string, target: Target, wordLifetime = LONGEST_LOAD, ...args: string[]): Promise<unknown> {
    const keys = cacheKeys(prefix, target.cache, target.key, target.receipt);
    return evaluate(client, cacheScript(body), keys, [crypto.randomUUID(), keys[0], String(wordLifetime), ...args]);
  }

  function dropsOf(cache: string): UnconfirmedDrops {
    const drops = dropsByCache.get(cache) ?? new UnconfirmedDrops((key) => send(DROP, { cache, key }), timeout);
    dropsByCache.set(cache, drops);
    return drops;
  }

  /** Runs `work` once Redis has confirmed each drop of this key that this store has been asked for. */
  function afterDrops(cache: string, key: string, work: () => Promise<unknown>): Promise<unknown> {
    const answers = dropsByCache.get(cache)?.before(key) ?? [];
    return inTime(answers.length === 0 ? work() : Promise.all(answers).then(work), timeout);
  }

  function drop(target: Target): Promise<unknown> {
    const { cache, key } = target;
    // On another connection of a pool, this drop may overtake the first step of an earlier write.
    for (const earlier of replacements) {
      if (earlier.cache === cache && (key === undefined || earlier.key === key)) replacements.delete(earlier);
    }
    const answer = inTime(send(DROP, target), timeout);
    dropsOf(cache).add(key, answer);
    return answer;
  }

  /** In one step, a write that arrives late or twice would undo a later drop. So it drops first, which gives it a version. */
  async function replace(cache: string, key: string, text: string, milliseconds: number): Promise<void> {
    const target = { cache, key, receipt: crypto.randomUUID() };
    const dropping = drop(target);
    replacements.add(target);
    try {
      const version = String(await dropping);
      if (!replacements.has(target)) return;
      await inTime(send(WRITE, target, LONGEST_LOAD, version, text, String(milliseconds)), timeout);
    } finally {
      replacements.delete(target);
    }
  }

  return {
    async read(cache, key) {
      const answer = await afterDrops(cache, key, () => send(READ, { cache, key }));
      const [version = "", text] = (answer as unknown[]).map(String);
      return { version, value: text ? fromText(text) : undefined };
    },

    async write(cache, key, value, milliseconds, version) {
      const text = toText(value);
      if (!version) return replace(cache, key, text, milliseconds);
      const wordLifetime = Math.max(milliseconds, SHORTEST_WORD);
      await afterDrops(cache, key, () =>
        send(WRITE, { cache, key }, wordLifetime, version, text, String(milliseconds)),
      );
    },

    async drop(cache, key) {
      await drop({ cache, key });
    },
  };
}
