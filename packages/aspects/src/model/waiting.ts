// Every wait of an aspect is made here. So it is known who waits for whom, and a wait that cannot end is never begun.
import type { Awaited, Waiter } from "../calls/state.js";
import { currentTask } from "./task.js";
import { isAborted } from "./time-limits.js";

/** The most that `setTimeout` can wait. */
const LONGEST = 2 ** 31 - 1;

/** All that cannot end before `task` has: the task itself, those around it, those that wait for them, and so on. */
export function heldUpBy(task: Awaited | undefined): Set<Awaited> {
  const all = new Set(task && [task]);
  for (const { parent, waiters } of all) {
    if (parent) all.add(parent);
    for (const { blocked } of waiters ?? []) if (blocked) all.add(blocked);
  }
  return all;
}

/** Whether the current call would wait for itself, were it to wait for one of these. */
export function wouldWaitForItself(awaited: Awaited[]): boolean {
  const heldUp = heldUpBy(currentTask());
  return awaited.some((one) => heldUp.has(one));
}

export function addWaiter(awaited: Awaited, waiter: Waiter): void {
  (awaited.waiters ??= new Set()).add(waiter);
}

export interface Wait {
  /** It ends when one of these ends, or wakes it. */
  behind?: Awaited[];
  /** It ends after this long. */
  milliseconds?: number;
  /** It fails with the reason of the first of these that is aborted. */
  signals?: AbortSignal[];
}

export function wait({ behind = [], milliseconds, signals = [] }: Wait): Promise<void> {
  return new Promise((resolve, reject) => {
    signals.find(isAborted)?.throwIfAborted();
    // A listener for each waiting call on the caller's own signal would have Node warn of a leak.
    const watched = signals.length > 0 && "any" in AbortSignal ? [AbortSignal.any(signals)] : signals;
    const timer = milliseconds === undefined ? undefined : setTimeout(wake, Math.min(milliseconds, LONGEST));
    const waiter: Waiter = { blocked: currentTask(), wake };
    for (const awaited of behind) addWaiter(awaited, waiter);
    for (const signal of watched) signal.addEventListener("abort", giveUp);

    function stop(): void {
      clearTimeout(timer);
      for (const awaited of behind) awaited.waiters?.delete(waiter);
      for (const signal of watched) signal.removeEventListener("abort", giveUp);
    }
    function wake(): void {
      stop();
      resolve();
    }
    function giveUp(): void {
      stop();
      reject(watched.find(isAborted)?.reason);
    }
  });
}
