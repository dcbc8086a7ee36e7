// `@CircuitBreaker`, `@Timeout` and `@Bulkhead`
import {
  CountBreaker,
  TimeoutStrategy,
  bulkhead as bulkheadOf,
  circuitBreaker as breakerOf,
  handleAll,
  timeout as timeoutOf,
} from "cockatiel";
import type { Signature } from "weftwork";
import type { BulkheadValues, CircuitBreakerValues, TimeoutValues } from "../annotations.js";
import { nameOf } from "../calls/call.js";
import { currentScope, inScope } from "../calls/context.js";
import { errorTest } from "../calls/error-test.js";
import { COUNT, FLAG, NAME, NAMES, TEXT, WAIT, advice, either, type Advice, type Rule } from "../calls/options.js";
import { needAsync } from "../calls/outcome.js";
import { currentSignal, expire, overdue, type Deadline } from "../deadlines.js";
import { BulkheadFullError, CircuitOpenError, TimeoutError } from "../errors.js";
import { shared } from "../shared.js";

/** The most calls that wait for one bulkhead. */
const QUEUE = 10_000;
const PERCENT: Rule = [
  "a number above 0, up to 100",
  (value) => typeof value === "number" && value > 0 && value <= 100,
];

const policies = /* @__PURE__ */ shared("policies", () => new Map<string, [options: string, policy: unknown]>());

/** Functions that give the same `name` have one between them. */
function sharedPolicy<Policy>(kind: string, name: string | undefined, options: number[], create: () => Policy): Policy {
  if (name === undefined) return create();
  const [given, policy] = policies().get(`${kind} ${name}`) ?? [options.join(), create()];
  if (given !== options.join())
    throw new TypeError(`Another function has "${name}" with other options. Give both the same.`);
  policies().set(`${kind} ${name}`, [given, policy]);
  return policy as Policy;
}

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
    const {
      failureRateThreshold: rate = 50,
      slidingWindowSize: size = 100,
      waitDurationInOpenState: halfOpenAfter = 60_000,
    } = values;
    const minimumNumberOfCalls = Math.min(values.minimumNumberOfCalls ?? 100, size);
    const counts = errorTest(values.on);
    const policy = sharedPolicy("breaker", values.name, [rate, size, halfOpenAfter, minimumNumberOfCalls], () => {
      // cockatiel opens above its threshold, and Resilience4j at it.
      const breaker = new CountBreaker({ threshold: (rate / 100) * (1 - 1e-9), size, minimumNumberOfCalls });
      return breakerOf(handleAll, { breaker, halfOpenAfter });
    });
    return async (jp) => {
      let outcome: Promise<unknown> | undefined;
      const attempt = (): Promise<unknown> =>
        (outcome = (async () => jp.proceed())()).catch((error: unknown) => counts(error) && Promise.reject(error));
      await policy.execute(attempt).catch(() => {});
      if (!outcome) throw new CircuitOpenError(refused(signature, "too many of its calls have failed"));
      return outcome;
    };
  },
);

export const timeout: Advice = /* @__PURE__ */ advice<TimeoutValues>(
  { annotation: "Timeout", short: "ms", rules: { enabled: FLAG, ms: WAIT } },
  ({ ms = 1000 }, signature) => {
    needAsync(signature);
    const policy = timeoutOf(ms, { strategy: TimeoutStrategy.Aggressive, abortOnReturn: false });
    return async (jp) => {
      const [scope, deadline] = [currentScope(), { controller: new AbortController(), inner: new Set() } as Deadline];
      const outer = scope.deadline?.inner && scope.deadline;
      outer?.inner?.add(deadline);
      if (outer?.controller.signal.aborted) expire(deadline, outer.controller.signal.reason as Error);
      const work = inScope({ ...scope, deadline }, async () => await jp.proceed());
      const end = (): void => void [(deadline.inner = undefined), outer?.inner?.delete(deadline)];
      const ended = work.then(end, end);
      try {
        await policy.execute(() => ended);
      } catch {
        const error = new TimeoutError(`${nameOf(signature)} did not end within ${ms} ms.`);
        overdue().set(error, work);
        expire(deadline, error);
        throw error;
      }
      return work;
    };
  },
);

export const bulkhead: Advice = /* @__PURE__ */ advice<BulkheadValues>(
  {
    annotation: "Bulkhead",
    short: "maxConcurrentCalls",
    rules: { enabled: FLAG, name: NAME, maxConcurrentCalls: COUNT, maxWaitDuration: WAIT },
  },
  ({ name, maxConcurrentCalls: most = 25, maxWaitDuration: wait = 0 }, signature) => {
    needAsync(signature);
    const policy = sharedPolicy("bulkhead", name, [most, wait], () => bulkheadOf(most, wait > 0 ? QUEUE : 0));
    const full = (): Error => new BulkheadFullError(refused(signature, `${most} calls are running`));

    /** Gives the way to leave. cockatiel would run a call that has waited in the async context of another. */
    const enter = (): Promise<() => void> =>
      new Promise((resolve, reject) => {
        let isLate = false;
        const timer =
          policy.executionSlots > 0 || wait === 0
            ? undefined
            : setTimeout(() => ((isLate = true), reject(full())), wait);
        const hold = (): unknown => isLate || new Promise<void>((leave) => (clearTimeout(timer), resolve(leave)));
        policy.execute(hold).catch(() => (clearTimeout(timer), reject(full())));
      });

    return async (jp) => {
      const leave = await enter();
      try {
        // Its time may have run out while it waited.
        currentSignal()?.throwIfAborted();
        return await jp.proceed();
      } finally {
        leave();
      }
    };
  },
);
