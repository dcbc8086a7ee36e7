// Locks in this process.
import { shared } from "../shared.js";
import type { Claim, Held, Lock } from "./lock.js";

interface Entry extends Held {
  until: number;
}

/** No lock is dropped early. Those that have ended go each second, and each time that their keys have doubled in size. */
const memory = /* @__PURE__ */ shared("running locks", () => ({
  locks: new Map<string, Entry>(),
  room: 0,
  sweepAt: 0,
}));

export function lockInMemory({ key, milliseconds, fingerprint }: Claim): Lock | Held {
  const [state, now] = [memory(), performance.now()];
  const { locks } = state;
  const known = locks.get(key);
  if (known && known.until > now) return known;
  if ((state.room -= key.length) < 0 || now > state.sweepAt) {
    [state.room, state.sweepAt] = [100_000, now + 1000];
    for (const [other, { until }] of locks) {
      if (until <= now) locks.delete(other);
      else state.room += other.length;
    }
  }
  const entry: Entry = { until: Infinity };
  locks.set(key, entry);
  return {
    end(isFreed, kept) {
      entry.record = kept && fingerprint !== undefined ? { fingerprint, ...kept } : undefined;
      entry.until = (entry.record ? performance.now() : now) + milliseconds;
      if (isFreed) locks.delete(key);
      return undefined;
    },
  };
}
