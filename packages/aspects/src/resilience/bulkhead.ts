// The slots of one bulkhead. Where none is free, a call may borrow the slot of a task that is waiting for it.
import type { Awaited, Task, Waiter } from "../calls/state.js";
import { wakeWaiters } from "../model/task.js";
import { addWaiter, heldUpBy, wait } from "../model/waiting.js";

/** The most calls that wait for one bulkhead. */
const LONGEST_QUEUE = 10_000;

/** The task that took it, and then each that has borrowed it. Only the last one is at work. */
type Slot = Task[];

export class Bulkhead {
  private readonly slots = new Map<Task, Slot>();
  private free: number;
  /** The calls that wait, first come first, each with its own place to be woken at. */
  private readonly queue = new Map<Task, Awaited>();
  /** Stands for any slot at all. It waits for each task that has one, and the queue waits for it. */
  private readonly gate: Awaited = { parent: undefined, waiters: undefined };
  private readonly gateAsWaiter: Waiter = { blocked: this.gate, wake() {} };

  constructor(
    size: number,
    private readonly longestWait: number,
  ) {
    this.free = size;
  }

  /** Whether the task has got a slot. In any case it must `leave` afterwards. */
  enter(task: Task, signals: () => AbortSignal[]): boolean | Promise<boolean> {
    const slot = this.free > 0 ? [] : this.lenderOf(task);
    if (slot) this.take(slot, task);
    if (slot || this.longestWait === 0 || this.queue.size >= LONGEST_QUEUE) return slot !== undefined;
    const place: Awaited = { parent: undefined, waiters: undefined };
    this.queue.set(task, place);
    const waiting = wait({ behind: [this.gate, place], milliseconds: this.longestWait, signals: signals() });
    return waiting.then(() => this.slots.has(task));
  }

  leave(task: Task): void {
    this.queue.delete(task);
    const slot = this.slots.get(task);
    if (!slot) return;
    this.slots.delete(task);
    const wasAtWork = slot.at(-1) === task;
    slot.splice(slot.indexOf(task), 1);
    if (slot.length === 0) this.free++;
    if (wasAtWork) this.passOn(slot);
  }

  private lenderOf(task: Task): Slot | undefined {
    for (const heldUp of heldUpBy(task)) {
      const slot = this.slots.get(heldUp as Task);
      if (slot?.at(-1) === heldUp) return slot;
    }
    return undefined;
  }

  private take(slot: Slot, task: Task): void {
    if (slot.length === 0) this.free--;
    slot.push(task);
    this.slots.set(task, slot);
    addWaiter(task, this.gateAsWaiter);
  }

  private passOn(slot: Slot): void {
    const lender = slot.at(-1);
    for (const [task, place] of this.queue) {
      if (lender && !heldUpBy(task).has(lender)) continue;
      this.queue.delete(task);
      this.take(slot, task);
      wakeWaiters(place);
      return;
    }
  }
}
