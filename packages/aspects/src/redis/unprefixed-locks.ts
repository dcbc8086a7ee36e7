// Locks that an earlier release took without its client's `keyPrefix`.
// Nothing says which program took one. So it stops a repeat under every prefix, but its result goes to none.
import { isObject } from "../objects.js";
import type { LockStore } from "../stores.js";
import { evaluate, type RedisClient } from "./client.js";
import { GET, HOLDER_FORMAT, lockKey, replayKey } from "./lock-format.js";
import { fromText } from "./values.js";
import { inTime } from "./waiting.js";

export function heedingUnprefixedLocks(
  locks: Required<LockStore>,
  unprefixed: RedisClient,
  prefix: string,
  timeout: number,
): Required<LockStore> {
  let isForbidden = false;

  async function get(redisKey: string): Promise<string | undefined> {
    if (isForbidden) return undefined;
    try {
      const text = await inTime(evaluate(unprefixed, GET, [redisKey], []), timeout);
      return text ? String(text) : undefined;
    } catch (error) {
      // A user of Redis who is confined to the prefix cannot have taken a lock outside it.
      if (!String(error).includes("NOPERM")) throw error;
      isForbidden = true;
      return undefined;
    }
  }

  async function isHeld(key: string): Promise<boolean> {
    const holder = await get(lockKey(prefix, key));
    // A holder in today's format belongs to another program, whose client has no prefix.
    return holder !== undefined && !holder.startsWith(HOLDER_FORMAT);
  }

  return {
    ...locks,

    async acquire(key, token, milliseconds) {
      if (await isHeld(key)) return false;
      return locks.acquire(key, token, milliseconds);
    },

    async recall(key) {
      const own = await locks.recall(key);
      if (own !== undefined || !(await isHeld(key))) return own;
      const text = await get(replayKey(prefix, key));
      const record = text && fromText(text);
      // A record with no result refuses the repeat. With no record, it would wait for the lock to end, and then run.
      return isObject(record) && "fingerprint" in record ? { fingerprint: record.fingerprint } : undefined;
    },
  };
}
