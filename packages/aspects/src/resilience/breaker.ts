// The state of one circuit breaker.
//
//   closed ── too many failures ─► open ── its wait is over ─► half-open ── a trial succeeds ─► closed
//                                   ▲                              │
//                                   └──────── a trial fails ───────┘
import { CircuitState, CountBreaker } from "cockatiel";
import type { Task } from "../calls/state.js";
import { wakeWaiters } from "../model/task.js";
import { wait, wouldWaitForItself } from "../model/waiting.js";
import type { BreakerState } from "./breaker-states.js";

export interface BreakerOptions {
  /** A percentage. */
  failureRate: number;
  windowSize: number;
  minimumCalls: number;
  /** How long it stays open, and how long one trial has to itself, in milliseconds. */
  waitWhenOpen: number;
}

/** What a call says about the service. One that is `excused` has failed with an error that does not count. */
export type Verdict = "success" | "failure" | "excused" | "none";

/** A stretch of time in which the breaker is closed, or is not. A call counts only in the one that it began in. */
interface Period {
  /** The last calls, while it is closed. */
  window?: CountBreaker;
  /** When the next trial may start, while it is not. */
  nextTrialAt: number;
  /** The trial that others wait for. An earlier one that is slow can still decide. */
  trial?: Task;
  hasHadTrial?: boolean;
}

/** A call is let through, and is to say how it ended. */
export interface Permit {
  isTrial: boolean;
  record(verdict: Verdict): void;
}

/** After a trial that hangs, a call waits this many more milliseconds for the next one. */
const PATIENCE = 1000;

export class Breaker {
  private period: Period;

  constructor(private readonly options: BreakerOptions) {
    this.period = this.closedPeriod();
  }

  get state(): BreakerState {
    const { window, hasHadTrial, nextTrialAt } = this.period;
    if (window) return "closed";
    return hasHadTrial || Date.now() >= nextTrialAt ? "half-open" : "open";
  }

  reset(): void {
    this.begin(this.closedPeriod());
  }

  /** Gives nothing if the call is refused. */
  enter(
    task: Task,
    signals: () => AbortSignal[],
    giveUpAt = Date.now() + this.options.waitWhenOpen + PATIENCE,
  ): Permit | undefined | Promise<Permit | undefined> {
    const { period } = this;
    const { window, trial } = period;
    if (window) return { isTrial: false, record: (verdict) => this.count(period, window, verdict) };
    // It is a part of the trial, which decides for both.
    if (trial && wouldWaitForItself([trial])) return { isTrial: false, record() {} };
    const now = Date.now();
    if (now >= period.nextTrialAt) return this.startTrial(period, task);
    if (!trial || now >= giveUpAt) return undefined;
    const milliseconds = Math.min(period.nextTrialAt, giveUpAt) - now;
    const waiting = wait({ behind: [trial], milliseconds, signals: signals() });
    return waiting.then(() => this.enter(task, signals, giveUpAt));
  }

  private startTrial(period: Period, task: Task): Permit {
    period.trial = task;
    period.hasHadTrial = true;
    // With no wait at all, each call would be a trial.
    period.nextTrialAt = Date.now() + (this.options.waitWhenOpen || PATIENCE);
    const record = (verdict: Verdict): void => {
      if (period !== this.period) return;
      if (verdict === "failure") return this.open();
      if (verdict === "success") return this.begin(this.closedPeriod());
      if (period.trial !== task) return;
      period.trial = undefined;
      period.nextTrialAt = -Infinity;
      wakeWaiters(task);
    };
    return { isTrial: true, record };
  }

  private count(period: Period, window: CountBreaker, verdict: Verdict): void {
    if (period !== this.period || verdict === "none") return;
    if (verdict !== "failure") window.success(CircuitState.Closed);
    else if (window.failure(CircuitState.Closed)) this.open();
  }

  private open(): void {
    this.begin({ nextTrialAt: Date.now() + this.options.waitWhenOpen });
  }

  private begin(period: Period): void {
    if (this.period.trial) wakeWaiters(this.period.trial);
    this.period = period;
  }

  private closedPeriod(): Period {
    const { failureRate, windowSize: size, minimumCalls: minimumNumberOfCalls } = this.options;
    // cockatiel opens above its threshold, and Resilience4j at it.
    const threshold = (failureRate / 100) * (1 - 1e-9);
    return { window: new CountBreaker({ threshold, size, minimumNumberOfCalls }), nextTrialAt: Infinity };
  }
}
