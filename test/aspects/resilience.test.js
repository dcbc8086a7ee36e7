// `@Timeout`, `@CircuitBreaker`, `@Bulkhead`, and what `@Retry` reads from signals and errors.
import { afterEach, describe, expect, test, vi } from "vitest";
import { currentContext, currentSignal, withContext } from "weftwork/aspects";
import { COMPILERS } from "../support/project.js";
import { deferred, outcome, woven } from "./support.js";

afterEach(() => void vi.useRealTimers());
const never = () => new Promise(() => {});

describe.each(COMPILERS)("%s", (compiler) => {
  function under(tags) {
    const { f } = woven(compiler, `/** ${tags} */ export async function f(work, options) { return work(); }`);
    vi.useFakeTimers();
    return (...args) => outcome(() => f(...args));
  }

  test("@Timeout fails all who wait for a hung call, aborts its signal, and lets the next start afresh", async () => {
    const call = under('@Cached({ key: "one" }) @Timeout(100)');
    let signal;
    const calls = [call(() => ((signal = currentSignal()), never())), call(never)];
    await vi.advanceTimersByTimeAsync(99);
    expect(signal.aborted).toBe(false);
    await vi.advanceTimersByTimeAsync(1);
    expect([...(await Promise.all(calls)), signal.reason.name]).toEqual([
      ...Array(2).fill("TimeoutError: f did not end within 100 ms."),
      "TimeoutError",
    ]);
    expect([await call(() => "fresh"), vi.getTimerCount()]).toEqual(["fresh", 0]);
  });

  test("@CircuitBreaker opens at its rate, by the errors that count, and closes after a good try", async () => {
    const call = under('@CircuitBreaker({ slidingWindowSize: 4, waitDurationInOpenState: 1000, on: "RangeError" })');
    const results = [];
    for (const Type of [TypeError, TypeError, RangeError, RangeError, RangeError])
      results.push(await call(() => Promise.reject(new Type("no"))));
    expect(results.map((text) => text.split(":")[0])).toEqual([
      "TypeError",
      "TypeError",
      "RangeError",
      "RangeError",
      "CircuitOpenError",
    ]);
    await vi.advanceTimersByTimeAsync(1000);
    expect([await call(() => 1), await call(() => 2)]).toEqual([1, 2]);
  });

  test("@Bulkhead refuses, or has a call wait in its own context", async () => {
    const [strict, patient, slow] = [
      under("@Bulkhead(1)"),
      under("@Bulkhead({ maxConcurrentCalls: 1, maxWaitDuration: 50 })"),
      deferred(),
    ];
    const late = vi.fn();
    const calls = [strict(() => slow), strict(late), patient(() => slow), patient(late)];
    await vi.advanceTimersByTimeAsync(50);
    calls.push(withContext({ user: "B" }, () => patient(() => currentContext().user)));
    slow.resolve("done");
    const full = "BulkheadFullError: f was refused, as 1 calls are running.";
    expect([await Promise.all(calls), late.mock.calls]).toEqual([["done", full, "done", full, "B"], []]);
  });

  test.each(["Timeout", "CircuitBreaker", "Bulkhead"])("@%s needs an async function", async (name) => {
    expect(await outcome(woven(compiler, `/** @${name} */ export function f() {}`).f)).toContain(
      "Make the function async.",
    );
  });

  test("@Retry finds a code in a cause, and stops when its signal is aborted, also while it waits", async () => {
    const call = under('@Retry({ attempts: 9, delay: 1000, on: "ECONNRESET" })');
    const [controller, work] = [
      new AbortController(),
      vi.fn(() => Promise.reject(new Error("no", { cause: new AggregateError([{ code: "ECONNRESET" }]) }))),
    ];
    const result = call(work, { signal: controller.signal });
    await vi.advanceTimersToNextTimerAsync();
    controller.abort("left");
    expect([await result, work.mock.calls.length, await call(work, controller.signal), work.mock.calls.length]).toEqual(
      ["left", 2, "Error: no", 3],
    );
  });

  test.each([
    ["seconds", () => ({ response: { headers: new Headers({ "Retry-After": "3" }) } }), [3000]],
    ["a date", () => ({ headers: { "retry-after": new Date(4000).toUTCString() } }), [4000]],
    ["more than maxDelay", () => ({ headers: { "retry-after": "6" } }), []],
  ])("@Retry keeps to a Retry-After of %s", async (_, error, later) => {
    const [call, times] = [under("@Retry({ attempts: 2, delay: 1 })"), []];
    vi.setSystemTime(0);
    void call(() => (times.push(Date.now()), Promise.reject(error())));
    await vi.runAllTimersAsync();
    expect(times).toEqual([0, ...later]);
  });
});
