// `@CircuitBreaker`, `@Timeout` and `@Bulkhead`
import type { JoinPoint, Signature } from "weftwork";
import type { BulkheadValues, CircuitBreakerValues, TimeoutValues } from "../annotations.js";
import { nameOf } from "../calls/call.js";
import { errorTest, isAbort, isAbortBy } from "../calls/error-test.js";
import { COUNT, FLAG, NAME, NAMES, TEXT, WAIT, advice, either, type Advice, type Rule } from "../calls/options.js";
import { isThenable, needAsync } from "../calls/promises.js";
import { BulkheadFullError, CircuitOpenError, TimeoutError } from "../errors.js";
import { andThen, deliver } from "../model/outcome.js";
import type { Outcome } from "../calls/state.js";
import { abandon, newTask, runTask } from "../model/task.js";
import {
  currentLimit,
  currentSignal,
  endLimit,
  expire,
  isAborted,
  newLimit,
  signalsIn,
  signalsOf,
} from "../model/time-limits.js";
import { registerBreaker } from "../resilience/breaker-states.js";
import { Breaker, type Verdict } from "../resilience/breaker.js";
import { Bulkhead } from "../resilience/bulkhead.js";
import { sharedByName } from "../resilience/named.js";
import { joinPassed } from "../transactions/current.js";

const PERCENT: Rule = [
  "a number above 0, up to 100",
  (value) => typeof value === "number" && value > 0 && value <= 100,
];

function refused(signature: Signature, why: string): string {
  return `${nameOf(signature)} was refused, as ${why}.`;
}

export const circuitBreaker: Advice = /* @__PURE__ */ advice<CircuitBreakerValues>(
  {
    annotation: "CircuitBreaker",
    short: "name",
    rules: {
      enabled: FLAG,
      name: NAME,
      failureRateThreshold: PERCENT,
      slidingWindowSize: COUNT,
      minimumNumberOfCalls: COUNT,
      waitDurationInOpenState: WAIT,
      on: /* @__PURE__ */ either(NAMES, TEXT),
    },
  },
  (values, signature) => {
    needAsync(signature);
    const { name, failureRateThreshold = 50, slidingWindowSize = 100, minimumNumberOfCalls = 100 } = values;
    const options = {
      failureRate: failureRateThreshold,
      windowSize: slidingWindowSize,
      minimumCalls: Math.min(minimumNumberOfCalls, slidingWindowSize),
      waitWhenOpen: values.waitDurationInOpenState ?? 60_000,
    };
    const breaker = sharedByName("breaker", name, options, () => new Breaker(options));
    registerBreaker(name ?? nameOf(signature), breaker);
    const counts = errorTest("CircuitBreaker", signature, values.on);

    const verdictOf = (jp: JoinPoint, outcome: Outcome, isTrial: boolean): Verdict => {
      if (outcome.isSuccess) return "success";
      // One caller's haste must not shut all the others out for another wait.
      if (isTrial && signalsOf(jp.args).some(isAborted)) return "none";
      if (!values.on && signalsIn(jp.args).some((signal) => isAbortBy(signal, outcome.error))) return "none";
      if (counts(outcome.error)) return "failure";
      return isAbort(outcome.error) ? "none" : "excused";
    };

    return async (jp) => {
      const task = newTask(jp);
      const entering = breaker.enter(task, () => signalsOf(jp.args));
      const permit = isThenable(entering) ? await entering : entering;
      if (!permit) throw new CircuitOpenError(refused(signature, "too many of its calls have failed"));
      return andThen(runTask(task, jp.proceed), (outcome) => {
        permit.record(verdictOf(jp, outcome, permit.isTrial));
        return deliver(outcome);
      });
    };
  },
);

export const timeout: Advice = /* @__PURE__ */ advice<TimeoutValues>(
  { annotation: "Timeout", short: "ms", rules: { enabled: FLAG, ms: WAIT } },
  ({ ms = 1000 }, signature) => {
    needAsync(signature);
    return (jp) =>
      new Promise((resolve, reject) => {
        const task = newTask(jp);
        joinPassed(task);
        const limit = newLimit(currentLimit());
        const timer = setTimeout(() => {
          const error = new TimeoutError(`${nameOf(signature)} did not end within ${ms} ms.`);
          abandon(task, error, ending);
          expire(limit, error);
          reject(error);
        }, ms);
        const ending = Promise.resolve(runTask(task, jp.proceed, { limit }));
        void ending.then((outcome) => {
          clearTimeout(timer);
          endLimit(limit);
          if (outcome.isSuccess) resolve(outcome.result);
          else reject(outcome.error);
        });
      });
  },
);

export const bulkhead: Advice = /* @__PURE__ */ advice<BulkheadValues>(
  {
    annotation: "Bulkhead",
    short: "maxConcurrentCalls",
    rules: { enabled: FLAG, name: NAME, maxConcurrentCalls: COUNT, maxWaitDuration: WAIT },
  },
  ({ name, maxConcurrentCalls: size = 25, maxWaitDuration: longestWait = 0 }, signature) => {
    needAsync(signature);
    const slots = sharedByName("bulkhead", name, { size, longestWait }, () => new Bulkhead(size, longestWait));

    return async (jp) => {
      const task = newTask(jp);
      const outcome = await runTask(task, async () => {
        if (!(await slots.enter(task, () => signalsOf(jp.args))))
          throw new BulkheadFullError(refused(signature, `${size} calls are running`));
        // Its time may have run out before it got here.
        currentSignal()?.throwIfAborted();
        return jp.proceed();
      });
      slots.leave(task);
      return deliver(outcome);
    };
  },
);
