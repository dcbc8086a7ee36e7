// `@Cached`, `@Retry`, and `@Idempotent` in memory.
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { clearCaches } from "weftwork/aspects";
import { COMPILERS } from "../support/project.js";
import { deferred, outcome, woven } from "./support.js";

const DUPLICATE = expect.stringMatching(/^DuplicateCallError/);
afterEach(() => void [vi.useRealTimers(), vi.restoreAllMocks()]);

/** Gives the function that moves the clock on. */
function clock() {
  let now = 1;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  return (milliseconds) => (now += milliseconds);
}

describe.each(COMPILERS)("%s", (compiler) => {
  test("@Cached expires, is bounded, keeps undefined and no error, and can be cleared", async () => {
    const pass = clock();
    const it = woven(
      compiler,
      `export const runs = [];
      /** @Cached({ seconds: 1, max: 2 }) */ export function get(key) { runs.push(key); if (key === "bad") throw 1; }`,
    );
    const ask = async (...keys) => {
      for (const key of keys) await outcome(() => it.get(key));
      return it.runs.splice(0);
    };
    expect(await ask("a", "a", "bad", "bad", "b", "a", "c", "a", "b")).toEqual(["a", "bad", "bad", "b", "c", "b"]);
    pass(999);
    expect(await ask("a")).toEqual([]);
    pass(2);
    expect(await ask("a", "a")).toEqual(["a"]);
    clearCaches("get");
    expect(await ask("a")).toEqual(["a"]);
  });

  test("@Cached has one flight for a key, however long it takes, and forgets one that fails or is cleared", async () => {
    const pass = clock();
    const it = woven(
      compiler,
      '/** @Cached({ key: "#{key}", seconds: 1, max: 1 }) */ export async function get(key, work) { return work(); }',
    );
    const [slow, stale] = [deferred(), deferred()];
    const first = outcome(() => it.get("a", () => slow));
    pass(5000);
    await it.get("b", () => 0);
    const second = outcome(() => it.get("a", () => "second flight"));
    slow.reject("down");
    expect([await first, await second]).toEqual(["down", "down"]);
    const third = it.get("a", () => stale);
    clearCaches();
    stale.resolve("old");
    expect([await third, await it.get("a", () => "new"), await it.get("a", () => "newer")]).toEqual([
      "old",
      "new",
      "new",
    ]);
  });

  test("@Cached keeps instances apart, as `this` and as arguments, and refuses closures", async () => {
    const it = woven(
      compiler,
      `
      @Cached export class Tenant { #id; constructor(id) { this.#id = id; } id() { return this.#id; } @Cached({ shared: true }) first() { return this.#id; } }
      /** @Cached */ export const idOf = (tenant) => tenant.id();
      export function make(n) { /** @Cached */ const get = () => n; return get; }`,
    );
    const [a, b] = [new it.Tenant(1), new it.Tenant(2)];
    const { idOf } = it;
    expect([a.id(), b.id(), idOf(a), idOf(b), a.first(), b.first()]).toEqual([1, 2, 1, 2, 1, 1]);
    expect(await outcome(it.make(1))).toContain("All closures of a nested function would share their results.");
  });

  test("different arguments never share a key, and equal data always does", () => {
    const { token } = woven(compiler, "/** @Cached */ export const token = (...args) => ({});");
    const pairs = [
      [[1], ["1"]],
      [[0], [-0]],
      [[null], [undefined]],
      [[NaN], [null]],
      [[1n], [1]],
      [["a,b"], ["a", "b"]],
      [[[1, 2]], [[1], [2]]],
      [[{ a: undefined }], [{}]],
      [[[]], [{}]],
      [[new Map([[1, 2]])], [new Map([[1, 3]])]],
      [[new Set([1])], [[1]]],
      [[new Date(1)], [new Date(2)]],
      [[() => 1], [() => 1]],
      [[Symbol("s")], [Symbol("s")]],
      [[Uint8Array.of(1)], [Int8Array.of(1)]],
      [[/a/], [/a/g]],
      [["\ud800"], ["\ud801"]],
      [[new Error("a")], [new Error("a")]],
      [[Object.create({ a: 1 })], [Object.create({ a: 2 })]],
      [[new Number(1)], [new Number(2)]],
      [[Object.create(Object.assign(Object.create(null), { a: 1 }))], [Object.create(null)]],
    ];
    expect(pairs.filter(([a, b]) => token(...a) === token(...b))).toEqual([]);
    expect(token({ a: 1, b: [new Date(1)] })).toBe(token({ b: [new Date(1)], a: 1 }));

    const values = [0, -0, 1, "", "1", "1:", null, undefined, true].map((value) => fc.constant(value));
    const value = fc.anything({
      values,
      key: fc.constantFrom("", "1", "a"),
      maxDepth: 2,
      maxKeys: 2,
      withMap: true,
      withSet: true,
    });
    const holds = (a, b) =>
      token(a) === token(structuredClone(a)) && (token(a) !== token(b) || isDeepStrictEqual(a, b));
    fc.assert(fc.property(value, value, holds), { numRuns: 3000 });
  });

  test("@Retry backs off, within its bounds, and gives the last error", async () => {
    const it = woven(
      compiler,
      "/** @Retry({ attempts: 8, delay: 100, maxDelay: 1000 }) */ export async function f(work) { return work(); }",
    );
    vi.useFakeTimers();
    const times = [];
    const result = outcome(() => it.f(() => Promise.reject(times.push(Date.now()))));
    await vi.runAllTimersAsync();
    const waits = times.slice(1).map((time, n) => time - times[n]);
    expect([await result, waits.length, waits[0] < 150, Math.max(...waits) <= 1000]).toEqual([8, 7, true, true]);
    expect(times.at(-1) - times[0]).toBeGreaterThan(2000);
  });

  test("@Retry takes sync functions, and only the errors that it is told", async () => {
    const it = woven(
      compiler,
      `
      /** @Retry(4) */ export const any = (work) => work();
      /** @Retry({ on: ["RangeError", "EBUSY"], delay: 0 }) */ export const some = async (work) => work();
      /** @Retry({ attempts: 0 }) */ export const never = () => {};`,
    );
    const tries = async (retried, error) => {
      const work = vi.fn(() => {
        throw error;
      });
      await outcome(() => retried(work));
      return work.mock.calls.length;
    };
    const errors = [
      new (class extends RangeError {})(),
      { code: "EBUSY" },
      new TypeError(),
      AbortSignal.abort().reason,
    ];
    expect(
      await Promise.all([it.any, it.some].flatMap((retried) => errors.map((error) => tries(retried, error)))),
    ).toEqual([4, 4, 4, 1, 3, 3, 1, 1]);
    let n = 0;
    expect(
      it.any(() => {
        if (++n < 3) throw n;
        return "at once";
      }),
    ).toBe("at once");
    expect(await outcome(it.never)).toContain('"attempts" must be a whole number above 0.');
  });

  test("@Idempotent refuses within its window, by the parts of its key", async () => {
    const pass = clock();
    const it = woven(
      compiler,
      '/** @Idempotent({ key: "#{a}-#{b}", seconds: 5 }) */ export function f(a, b) { return "ran"; }',
    );
    const ask = (...args) => outcome(() => it.f(...args));
    expect([await ask("x-y", "z"), await ask("x", "y-z"), await ask("x", "y-z"), await ask("x")]).toEqual([
      "ran",
      "ran",
      DUPLICATE,
      expect.stringContaining("#{b} is undefined, so this call has no key."),
    ]);
    // Enough locks to be swept, which must keep those that hold.
    for (let n = 0; n < 2500; n++) it.f(n, 0);
    pass(4999);
    expect(await ask("x", "y-z")).toEqual(DUPLICATE);
    pass(2);
    expect(await ask("x", "y-z")).toBe("ran");
  });

  test.each([
    ["error", ["ok", DUPLICATE, "no", "no"]],
    ["always", ["ok", "ok", "no", "no"]],
    ["never", ["ok", DUPLICATE, "no", DUPLICATE]],
  ])("@Idempotent releases on %s", async (release, expected) => {
    const it = woven(
      compiler,
      `/** @Idempotent({ release: "${release}" }) */ export async function f(ok) { if (ok) return "ok"; throw "no"; }`,
    );
    const results = [];
    for (const ok of [true, true, false, false]) results.push(await outcome(() => it.f(ok)));
    expect(results).toEqual(expected);
  });

  test("@Idempotent holds its lock for as long as the call runs", async () => {
    const pass = clock();
    const it = woven(
      compiler,
      '/** @Idempotent({ key: "one", seconds: 1, release: "always" }) */ export const f = (work) => work;',
    );
    const first = deferred();
    const overdue = it.f(first);
    pass(1001);
    expect(await outcome(it.f)).toEqual(DUPLICATE);
    first.resolve();
    await overdue;
    expect(it.f("ran")).toBe("ran");
  });

  test("@Idempotent compares instances by their properties, and refuses those that hide state", async () => {
    const it = woven(compiler, '/** @Idempotent */ export const f = (a) => "ran";');
    class Dto {
      id = 1;
    }
    class Hidden {
      id = 1;
      #more = Math.random();
      more() {
        return this.#more;
      }
    }
    const results = [];
    for (const argument of [new Dto(), new Dto(), new Hidden(), () => {}])
      results.push(await outcome(() => it.f(argument)));
    expect(results).toEqual([
      "ran",
      DUPLICATE,
      expect.stringContaining('Give a "key"'),
      expect.stringContaining('Give a "key"'),
    ]);
  });
});
