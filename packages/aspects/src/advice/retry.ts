// `@Retry`
import { ExponentialBackoff, type IBackoffFactory } from "cockatiel";
import type { JoinPoint } from "weftwork";
import type { RetryValues } from "../annotations.js";
import { errorTest } from "../calls/error-test.js";
import { COUNT, FLAG, NAMES, TEXT, WAIT, advice, either, type Advice } from "../calls/options.js";
import { isAsync, isThenable } from "../calls/promises.js";
import { warningOnce } from "../calls/warn-once.js";
import { andThen, attempt, deliver } from "../model/outcome.js";
import type { Task } from "../calls/state.js";
import { isDoomed, newTask, runTask } from "../model/task.js";
import { isAborted, signalsOf } from "../model/time-limits.js";
import { wait } from "../model/waiting.js";
import { watchArguments, type Watch } from "../resilience/one-use.js";
import { retryAfter } from "../resilience/retry-after.js";

const rules = { enabled: FLAG, attempts: COUNT, delay: WAIT, maxDelay: WAIT, on: /* @__PURE__ */ either(NAMES, TEXT) };
const USED_UP =
  "It was not tried again, as it has used a stream, request or iterator among its arguments. " +
  "Pass data, or a function that makes a new one.";

export const retry: Advice = /* @__PURE__ */ advice<RetryValues>(
  { annotation: "Retry", short: "attempts", rules },
  (values, signature) => {
    const { attempts = 3, delay = 100, maxDelay = Math.max(delay, 5000) } = values;
    const counts = errorTest("Retry", signature, values.on);
    const isDeclaredAsync = isAsync(signature);
    // Its jitter keeps callers that failed together from coming back together.
    const firstBackoff: IBackoffFactory<unknown> = new ExponentialBackoff({ initialDelay: delay, maxDelay });
    const warnOnce = warningOnce("Retry", signature);
    const isUsedUp = (isUsed = false): boolean => {
      if (isUsed) warnOnce(USED_UP);
      return isUsed;
    };

    const runAll = (jp: JoinPoint, watch: Watch | undefined): unknown => {
      let backoff = firstBackoff;
      let count = 0;
      let canWait = isDeclaredAsync;

      const mayRetry = (task: Task, error: unknown): boolean => {
        // Another attempt could not be committed, or could be committed beside this one.
        if (++count >= attempts || isDoomed(task) || task.hasCommitInDoubt) return false;
        if (signalsOf(jp.args).some(isAborted) || !counts(error)) return false;
        // To wait in a sync function would hold up the whole thread.
        return retryAfter(error) <= (canWait ? maxDelay : 0) && !isUsedUp(watch?.isUsed());
      };
      const retryLater = async (task: Task, error: unknown): Promise<unknown> => {
        const next = backoff.next(undefined);
        backoff = next;
        await wait({ milliseconds: Math.max(next.duration, retryAfter(error)), signals: signalsOf(jp.args) });
        // An attempt that has timed out goes on with the same arguments.
        if (watch && isUsedUp(watch.isUsed() || Boolean(task.overdue?.size))) throw error;
        return run();
      };
      const run = (): unknown => {
        for (;;) {
          const task = newTask(jp);
          const ending = runTask(task, jp.proceed);
          if (canWait || isThenable(ending)) {
            canWait = true;
            return andThen(ending, (outcome) =>
              !outcome.isSuccess && mayRetry(task, outcome.error) ? retryLater(task, outcome.error) : deliver(outcome),
            );
          }
          if (ending.isSuccess || !mayRetry(task, ending.error)) return deliver(ending);
        }
      };
      return run();
    };

    return (jp) => {
      const watch = attempts > 1 ? watchArguments(jp.args) : undefined;
      if (!watch) return runAll(jp, undefined);
      const ending = attempt(() => runAll(jp, watch));
      return andThen(ending, (outcome) => {
        watch.stop();
        return deliver(outcome);
      });
    };
  },
);
