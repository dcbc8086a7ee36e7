// `@Retry`
import { ExponentialBackoff, type IBackoffFactory } from "cockatiel";
import type { JoinPoint } from "weftwork";
import type { RetryValues } from "../annotations.js";
import { COUNT, FLAG, NAMES, TEXT, WAIT, advice, either, type Advice } from "../calls/options.js";
import { isAsync, isThenable } from "../calls/outcome.js";
import { causesOf, errorTest } from "../calls/error-test.js";
import { currentSignal } from "../deadlines.js";
import { isObject, kindOf } from "../objects.js";

const rules = { enabled: FLAG, attempts: COUNT, delay: WAIT, maxDelay: WAIT, on: /* @__PURE__ */ either(NAMES, TEXT) };

export const retry: Advice = /* @__PURE__ */ advice<RetryValues>(
  { annotation: "Retry", short: "attempts", rules },
  (values, signature) => {
    const { attempts = 3, delay = 100, maxDelay = Math.max(delay, 5000) } = values;
    const [counts, canWait] = [errorTest(values.on), isAsync(signature)];
    // Its jitter keeps callers that failed together from coming back together.
    const firstBackoff: IBackoffFactory<unknown> = new ExponentialBackoff({ initialDelay: delay, maxDelay });
    const isLast = (jp: JoinPoint, attempt: number, error: unknown): boolean =>
      attempt >= attempts || signalsOf(jp).some(({ aborted }) => aborted) || !counts(error);

    const run = (jp: JoinPoint, first: number, backoff: IBackoffFactory<unknown>): unknown => {
      for (let attempt = first; ; attempt++) {
        const later = async (error: unknown): Promise<unknown> => {
          const [next, asked] = [backoff.next(undefined), retryAfter(error)];
          if (isLast(jp, attempt, error) || asked > maxDelay) throw error;
          await sleep(Math.max(next.duration, asked), signalsOf(jp));
          return run(jp, attempt + 1, next);
        };
        try {
          const result = jp.proceed();
          return isThenable(result) ? result.then(undefined, later) : result;
        } catch (error) {
          if (canWait || first > 1) return later(error);
          // Waiting here would hold up the whole thread.
          if (isLast(jp, attempt, error) || retryAfter(error) > 0) throw error;
        }
      }
    };
    return (jp) => run(jp, 1, firstBackoff);
  },
);

/** An argument, the `signal` of one, or that of a `@Timeout` around the call. */
function signalsOf({ args }: JoinPoint): AbortSignal[] {
  const all = [currentSignal(), ...args.flatMap((it) => [it, isObject(it) && "signal" in it && it.signal])];
  return all.filter((it): it is AbortSignal => kindOf(it) === "AbortSignal");
}

function sleep(milliseconds: number, signals: AbortSignal[]): Promise<void> {
  return new Promise((resolve, reject) => {
    // A listener for each waiting call on the caller's own signal would have Node warn of a leak.
    const signal = signals[0] && (AbortSignal.any?.(signals) ?? signals[0]);
    const stop = (): void => (clearTimeout(timer), reject(signal?.reason));
    const timer = setTimeout(() => (signal?.removeEventListener("abort", stop), resolve()), milliseconds);
    signal?.addEventListener("abort", stop);
  });
}

/** In milliseconds: what the `Retry-After` of the error's response asks for, as seconds or as a date. */
function retryAfter(error: unknown): number {
  for (const it of causesOf(error) as { headers?: unknown; response?: { headers?: unknown } }[]) {
    const headers = Object(it.response?.headers ?? it.headers) as Partial<Headers> & Record<string, unknown>;
    const text = String(headers.get?.("retry-after") ?? headers["retry-after"] ?? headers["Retry-After"] ?? "").trim();
    const wait = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
    if (wait > 0) return wait;
  }
  return 0;
}
