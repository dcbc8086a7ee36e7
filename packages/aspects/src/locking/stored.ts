// Locks in a store, for several servers.
import type { Signature } from "weftwork";
import { nameOf } from "../calls/call.js";
import { hashOf } from "../calls/hash.js";
import { reportFailure, warn } from "../calls/report.js";
import { StoreUnavailableError } from "../errors.js";
import type { LockStore } from "../types.js";
import type { Claim, Held, Kept, Lock } from "./lock.js";

const OVERRUN = 'The call has outlasted its lock, so a repeat may run beside it. Raise "seconds".';

export async function lockInStore(store: LockStore, claim: Claim, signature: Signature): Promise<Lock | Held> {
  const [key, token, lease] = [await hashOf(claim.key), crypto.randomUUID(), Math.ceil(claim.milliseconds)];
  const start = performance.now();
  try {
    if (!(await store.acquire(key, token, lease)))
      return { record: claim.fingerprint === undefined ? undefined : ((await store.recall?.(key)) as Held["record"]) };
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    const message = `${nameOf(signature)} was refused, as its store cannot tell whether it is a repeat: ${reason}`;
    throw new StoreUnavailableError(message, { cause });
  }

  /** Until when the store is known to hold it. */
  let until = start + lease;
  let [hasWarned, hasEnded, renewal] = [false, false, undefined as Promise<unknown> | undefined];
  const overrun = (): void => void (hasWarned ||= (warn("Idempotent", signature, OVERRUN), true));
  const renew = async (): Promise<void> => {
    const now = performance.now();
    const isHeld = await store.extend?.(key, token, lease).catch(() => undefined);
    if (isHeld) until = now + lease;
    else if (isHeld === false || now > until) return overrun();
    if (!hasEnded) timer = later();
  };
  const later = (): ReturnType<typeof setTimeout> => {
    const timer = setTimeout(() => (renewal = renew()), Math.min(lease / 3, 2 ** 31 - 1));
    return (timer as { unref?(): typeof timer }).unref?.() ?? timer;
  };
  let timer = later();

  const end = async (isFreed: boolean, kept?: Kept): Promise<void> => {
    hasEnded = true;
    clearTimeout(timer);
    await renewal;
    if (performance.now() > until) overrun();
    const left = Math.ceil(start + lease - performance.now());
    if (kept && claim.fingerprint !== undefined) {
      // The record goes in first, so that it never outlasts the lock.
      const { fingerprint } = claim;
      await store.remember?.(key, { fingerprint, ...kept }, lease).catch((error: unknown) => {
        reportFailure("Idempotent", signature, error);
        // A repeat is then refused, and does not wait for the lock to end.
        return store.remember?.(key, { fingerprint }, lease);
      });
      await store.extend?.(key, token, lease);
    } else if (isFreed || (renewal && left <= 0)) await store.release(key, token);
    else if (renewal) await store.extend?.(key, token, left);
  };
  return { end: (...args) => end(...args).catch((error: unknown) => reportFailure("Idempotent", signature, error)) };
}
