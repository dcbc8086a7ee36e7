// Locks, and results for `replay`.
import type { LockStore } from "../stores.js";
import { evaluate, isDown, send, type RedisClient } from "./client.js";
import { ACQUIRE, EXTEND, GET, GRANTED, REFUSED, RELEASE, SET, holderOf, lockKey, replayKey } from "./lock-format.js";
import { fromText, toText } from "./values.js";
import { RETRY_PERIOD, inBackground, inTime, pause, succeeds } from "./waiting.js";

export function locksIn(client: RedisClient, prefix: string, timeout: number): Required<LockStore> {
  /** By key: those for whom Redis may hold the lock, although their calls do not run. */
  const orphans = new Map<string, Set<string>>();

  function run(script: string, redisKey: string, ...args: string[]): Promise<unknown> {
    return inTime(evaluate(client, script, [redisKey], args), timeout);
  }

  async function take(key: string, holder: string, milliseconds: number): Promise<boolean> {
    const redisKey = lockKey(prefix, key);
    const args = [String(milliseconds), holder, ...(orphans.get(key) ?? [])];
    const answer = Number(await evaluate(client, ACQUIRE, [redisKey], args));
    if (answer === GRANTED || answer === REFUSED) return answer === GRANTED;
    // Redis gives no other answer. A mock that runs no Lua does, and knows this command.
    return (await send(client, "SET", [redisKey, holder, "NX", "PX", String(milliseconds)])) === "OK";
  }

  async function freeInBackground(key: string, holder: string, period: number): Promise<void> {
    const giveUpAt = Date.now() + period;
    for (let tries = 1; Date.now() < giveUpAt; tries++) {
      const answer = evaluate(client, RELEASE, [lockKey(prefix, key)], [holder]);
      if (await succeeds(inBackground(answer, timeout))) return;
      await pause(tries);
    }
  }

  /** Frees a lock that no call will free. Meanwhile, a call of this store may take it over. */
  async function abandon(key: string, holder: string, period: number, taking?: Promise<unknown>): Promise<void> {
    const holders = orphans.get(key) ?? new Set<string>();
    holders.add(holder);
    orphans.set(key, holders);
    await freeInBackground(key, holder, period);
    if (taking) {
      // On another connection of a pool, the command that takes the lock may arrive after the one that frees it.
      await succeeds(inBackground(taking, RETRY_PERIOD));
      await freeInBackground(key, holder, period);
    }
    const remaining = orphans.get(key);
    remaining?.delete(holder);
    if (remaining?.size === 0) orphans.delete(key);
  }

  return {
    async acquire(key, token, milliseconds) {
      const isSent = !isDown(client);
      const taking = take(key, holderOf(token), milliseconds);
      try {
        return await inTime(taking, timeout);
      } catch (error) {
        // The command may have arrived, or still do so. Its call is refused, so its lock must not block the next try.
        if (isSent) void abandon(key, holderOf(token), milliseconds, taking);
        throw error;
      }
    },

    async release(key, token) {
      try {
        await run(RELEASE, lockKey(prefix, key), holderOf(token));
      } catch (error) {
        void abandon(key, holderOf(token), RETRY_PERIOD);
        throw error;
      }
    },

    async extend(key, token, milliseconds) {
      const answer = await run(EXTEND, lockKey(prefix, key), holderOf(token), String(milliseconds));
      return Number(answer) === 1;
    },

    async remember(key, value, milliseconds) {
      await run(SET, replayKey(prefix, key), toText(value), String(milliseconds));
    },

    async recall(key) {
      const text = await run(GET, replayKey(prefix, key));
      return text ? fromText(String(text)) : undefined;
    },
  };
}
