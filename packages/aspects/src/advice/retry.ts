// `@Retry`
import { ExponentialBackoff, type IBackoffFactory } from "cockatiel";
import type { JoinPoint } from "weftwork";
import type { RetryValues } from "../annotations.js";
import { COUNT, FLAG, NAMES, TEXT, WAIT, advice, either, type Advice } from "../calls/options.js";
import { isAsync, isThenable } from "../calls/outcome.js";
import { isObject, nameOfClass, prototypesOf } from "../objects.js";

const rules = { enabled: FLAG, attempts: COUNT, delay: WAIT, maxDelay: WAIT, on: either(NAMES, TEXT) };

export const retry: Advice = /* @__PURE__ */ advice<RetryValues>(
  { annotation: "Retry", short: "attempts", rules },
  (values, signature) => {
    const { attempts = 3, delay = 100, maxDelay = Math.max(delay, 5000), on = isNoAbort } = values;
    const isWorthIt =
      typeof on === "function" ? on : (error: unknown) => namesOf(error).some((name) => [on].flat().includes(name));
    const canWait = isAsync(signature);
    // Its jitter keeps callers that failed together from coming back together.
    const firstBackoff: IBackoffFactory<unknown> = new ExponentialBackoff({ initialDelay: delay, maxDelay });

    const run = (jp: JoinPoint, first: number, backoff: IBackoffFactory<unknown>): unknown => {
      for (let attempt = first; ; attempt++) {
        const later = async (error: unknown): Promise<unknown> => {
          if (attempt >= attempts || !isWorthIt(error)) throw error;
          const next = backoff.next(undefined);
          await new Promise((resolve) => setTimeout(resolve, next.duration));
          return run(jp, attempt + 1, next);
        };
        try {
          const result = jp.proceed();
          return isThenable(result) ? result.then(undefined, later) : result;
        } catch (error) {
          if (canWait || first > 1) return later(error);
          // Waiting here would hold up the whole thread.
          if (attempt >= attempts || !isWorthIt(error)) throw error;
        }
      }
    };
    return (jp) => run(jp, 1, firstBackoff);
  },
);

/** Whoever aborted the call does not want it again. */
function isNoAbort(error: unknown): boolean {
  return !namesOf(error).includes("AbortError");
}

/** Its name, its code, and the names of its classes. */
function namesOf(error: unknown): string[] {
  if (!isObject(error)) return [];
  const names = [Reflect.get(error, "name"), Reflect.get(error, "code")].map(String);
  return [...names, ...Array.from(prototypesOf(error), nameOfClass)];
}
