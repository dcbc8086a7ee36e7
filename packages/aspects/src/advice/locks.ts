// The locks of `@Idempotent`, in this process or in a store.
import { StoreUnavailableError } from "../errors.js";
import { settings } from "../settings.js";
import { shared } from "../shared.js";
import type { LockStore } from "../types.js";

/** Frees a lock, unless another call has taken it since. There is none where the lock is held. */
export type Release = (() => void | Promise<void>) | undefined;

const memory = /* @__PURE__ */ shared("locks", () => ({ locks: new Map<string, { until: number }>(), sweepAt: 1000 }));

export function lockInMemory(key: string, milliseconds: number): Release {
  const [state, now] = [memory(), performance.now()];
  const { locks } = state;
  if ((locks.get(key)?.until ?? -Infinity) > now) return undefined;
  // No lock is dropped early, as that would let a repeat through. Those that have ended go each time the map doubles.
  if (locks.size >= state.sweepAt) {
    for (const [other, { until }] of locks) if (until <= now) locks.delete(other);
    state.sweepAt = 1000 + 2 * locks.size;
  }
  const lock = { until: now + milliseconds };
  locks.set(key, lock);
  return () => void (locks.get(key) === lock && locks.delete(key));
}

/** `subject` names the call, for the message. */
export async function lockInStore(
  store: LockStore,
  key: string,
  milliseconds: number,
  subject: string,
): Promise<Release> {
  const [hash, token] = [await hashOf(key), crypto.randomUUID()];
  try {
    return (await store.acquire(hash, token, Math.ceil(milliseconds))) ? () => store.release(hash, token) : undefined;
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new StoreUnavailableError(
      `${subject} was refused, as its store cannot tell whether it is a repeat: ${reason}`,
      { cause },
    );
  }
}

/** HMAC-SHA-256, in hex. */
async function hashOf(key: string): Promise<string> {
  // JSON spells out lone surrogates, which UTF-8 would make all alike.
  const bytes = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(JSON.stringify(text));
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const secret = await crypto.subtle.importKey("raw", bytes(settings().keySecret ?? ""), algorithm, false, ["sign"]);
  const digest = new Uint8Array(await crypto.subtle.sign("HMAC", secret, bytes(key)));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
