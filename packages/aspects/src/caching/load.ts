// One run of a cached function, which all who ask for its key meanwhile wait for. It belongs to none of them.
import type { JoinPoint } from "weftwork";
import { andThen, deliver, type Eventually } from "../model/outcome.js";
import type { Outcome, Task, TimeLimit } from "../calls/state.js";
import { newTask, runTask } from "../model/task.js";
import {
  currentLimit,
  endLimit,
  extend,
  hasExpired,
  isAborted,
  newLimit,
  signalsIn,
  signalsNear,
  signalsOf,
} from "../model/time-limits.js";
import { wait, wouldWaitForItself } from "../model/waiting.js";

export class Load {
  private readonly task: Task;
  /** The first caller's time limit and signals. The function gets that caller's arguments. */
  private readonly firstLimit = currentLimit();
  private readonly firstSignals: AbortSignal[];
  /** These may have nothing to do with the function, so they only explain a failure. */
  private readonly nearbySignals: AbortSignal[];
  private readonly limit: TimeLimit | undefined;
  /** What the first caller was given. */
  private given: unknown;
  /** Set once it has ended, unless it was cut short. */
  private sharedOutcome: Outcome | undefined;
  private hasEnded = false;

  constructor(jp: JoinPoint) {
    this.task = newTask(jp);
    this.firstSignals = signalsIn(jp.args);
    this.nearbySignals = signalsNear(jp.args);
    this.limit = this.firstLimit && newLimit(this.firstLimit);
  }

  /** `onEnd` gets nothing if the outcome is fit only for the first caller. */
  run(work: () => unknown, onEnd: (outcome: Outcome | undefined, isPromised: boolean) => void): unknown {
    const ending: Eventually<Outcome> = runTask(this.task, work, { limit: this.limit });
    this.given = andThen(ending, (outcome) => {
      this.sharedOutcome = this.wasCutShort(outcome.isSuccess) ? undefined : outcome;
      this.hasEnded = true;
      if (this.limit) endLimit(this.limit);
      onEnd(this.sharedOutcome, outcome !== ending);
      return deliver(outcome);
    });
    return this.given;
  }

  /** It cannot be waited for from inside itself, nor from what it waits for. */
  canBeJoined(): boolean {
    return this.given !== undefined && !wouldWaitForItself([this.task]);
  }

  /** Gives a promise of the result. `again` is for where the load is cut short, and this caller still has time. */
  join(jp: JoinPoint, again: () => unknown): unknown {
    const { limit, firstLimit } = this;
    const signals = signalsOf(jp.args);
    // Those who come after the first caller's time do not add to it, or steady traffic would keep a hung load for ever.
    const mayExtend = limit && firstLimit && limit.outer.has(firstLimit) && !signals.some(isAborted);
    if (mayExtend) extend(limit, currentLimit());
    // Even where it gets the first caller's promise, it must be known to wait.
    const waiting = this.waitForEnd(signals);
    const mayDiffer = signals.length > 0 || limit || this.nearbySignals.length > 0;
    if (!mayDiffer) return this.given;
    return waiting.then(() => (this.sharedOutcome ? deliver(this.sharedOutcome) : again()));
  }

  private async waitForEnd(signals: AbortSignal[]): Promise<void> {
    if (this.task.isRunning) await wait({ behind: [this.task], signals });
    if (!this.hasEnded) await Promise.allSettled([this.given]);
  }

  /** A function that has seen its signal aborted may also have returned a fallback, or a part of its result. */
  wasCutShort(isSuccess = true): boolean {
    if (this.firstSignals.some(isAborted)) return true;
    if (!isSuccess && this.nearbySignals.some(isAborted)) return true;
    return hasExpired(this.limit) && (!isSuccess || this.limit?.isHeeded === true);
  }
}
