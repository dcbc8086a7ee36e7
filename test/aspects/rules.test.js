// What must hold for any stack of the ready-made aspects.
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { Observable, lastValueFrom, map } from "rxjs";
import { describe, expect, test } from "vitest";
import { withContext } from "weftwork/aspects";
import { COMPILERS, project, succeed } from "../support/project.js";
import { deferred, outcome, woven } from "./support.js";

const OBSERVERS = ["@Log", "@Audit", "@Timed", "@Metrics", "@Counted", "@Traced", "@Redact"];
const PASSING = [
  ...OBSERVERS,
  "@Authorize",
  "@Retry(1)",
  "@Timeout(60000)",
  "@CircuitBreaker",
  "@Bulkhead(9999)",
  "@Transactional",
];
const SETTINGS = { policies: { default: () => true }, transactions: { default: async (work) => work({}) } };
const stackOf = (tags) => fc.shuffledSubarray(tags).map((stack) => stack.join(" "));
const tick = () => new Promise(setImmediate);

/** Each gives a value whose work ends with `work()`, and says how a caller gets at that. */
const RESULTS = {
  plain: [(work) => work(), (it) => it],
  promise: [(work) => tick().then(work), (it) => it],
  thenable: [
    (work) => ({
      then: (...handlers) =>
        tick()
          .then(work)
          .then(...handlers),
    }),
    (it) => it,
  ],
  observable: [
    (work) =>
      new Observable(
        (it) =>
          void tick()
            .then(work)
            .then(
              (value) => (it.next(value), it.complete()),
              (error) => it.error(error),
            ),
      ),
    (it) => lastValueFrom(it.pipe(map((value) => value))),
  ],
};

describe.each(COMPILERS)("%s", (compiler) => {
  test("observers change no result, error or identity, and report an outcome once the work has ended", async () => {
    const holds = async (stack, kind, fails, isOff) => {
      const it = woven(
        compiler,
        `/** ${stack} */ export function f(make) { return make(); }`,
        isOff ? { logger: { isLevelEnabled: (level) => level === "error", error() {}, info() {}, warn() {} } } : {},
      );
      const outcomes = () =>
        [...it.logs, ...it.measurements.map(({ attributes }) => attributes)].flatMap(
          ({ outcome, event }) => outcome ?? { returned: "success", threw: "failure" }[event] ?? [],
        );
      const [[make, use], value, before] = [RESULTS[kind], {}, []];
      const work = () => {
        before.push(outcomes());
        if (fails) throw value;
        return value;
      };
      let made;
      const got = await (async () => {
        const given = it.f(() => (made = make(work)));
        expect(given).toBe(made);
        if (kind === "thenable" || kind === "observable") expect([await tick(), await tick(), before][2]).toEqual([]);
        return [false, await use(given)];
      })().catch((error) => [true, error]);
      expect([got[0], got[1] === value, before, it.failures]).toEqual([fails, true, [[]], []]);
      const count = stack
        .split(" ")
        .flatMap(
          (tag) => ({ "@Metrics": [0, 0], "@Timed": 0, ...(!isOff && { "@Log": 0, "@Audit": 0 }) })[tag] ?? [],
        ).length;
      expect(outcomes()).toEqual(Array(count).fill(fails ? "failure" : "success"));
    };
    await fc.assert(
      fc.asyncProperty(stackOf(OBSERVERS), fc.constantFrom(...Object.keys(RESULTS)), fc.boolean(), fc.boolean(), holds),
      { numRuns: 80 },
    );
  });

  test("observers leave an async function's rejection unhandled, and a handled one handled", () => {
    const stacks = fc.sample(stackOf(OBSERVERS.filter((tag) => tag !== "@Traced")), 12);
    const each = (stack, n) => `
      (/** ${stack} */ async function () { throw "forgotten ${n}"; })();
      (/** ${stack} */ async function () { throw "caught"; })().catch(ignore);
      (/** ${stack} */ function () { const it = Promise.reject("handled"); it.catch(ignore); return it; })();`;
    const scratch = project({
      "weftwork.config.json": { aspects: ["weftwork/aspects"] },
      "main.js": `import { configure } from "weftwork/aspects";
        const [ignore, all] = [() => {}, []];
        configure({ logger: { info: ignore, warn: ignore, error: ignore } });
        process.on("unhandledRejection", (reason) => all.push(reason)).on("exit", () => console.log(JSON.stringify(all.sort())));
        ${stacks.map(each).join("")}`,
    });
    const unhandled = JSON.parse(succeed(scratch.weftwork("run", "--compiler", compiler, "main.js")));
    expect(unhandled, stacks.join("\n")).toEqual(stacks.map((_, n) => `forgotten ${n}`).sort());
  });

  test("many callers and deep nesting get the very error, and no secret shows", async () => {
    const holds = async (stack, callers, depth) => {
      const it = woven(
        compiler,
        `/** @Log ${stack} */ export async function f(n, /** @Redact */ pin, error) { await null; if (n === 0) throw error; return f(n - 1, pin + n, error); }`,
        SETTINGS,
      );
      const error = new Error("wrong hunter2");
      const all = await Promise.allSettled(Array.from({ length: callers }, () => it.f(depth, "hunter2", error)));
      expect(all.filter(({ reason }) => reason !== error)).toEqual([]);
      expect([JSON.stringify(it.logs).includes("hunter2"), it.failures]).toEqual([false, []]);
    };
    const stacks = stackOf([...PASSING.filter((tag) => !/Log|Circuit/.test(tag)), '@Cached({ key: "#{n}" })']);
    await fc.assert(fc.asyncProperty(stacks, fc.constantFrom(2, 40), fc.constantFrom(0, 40), holds), { numRuns: 8 });
  });

  test("two functions never share an entry or a lock, whatever their names", async () => {
    const FORMS = [
      (tags, n) => `/** ${tags} */ async (id) => ${n}`,
      (tags, n) => `{ /** ${tags} */ async get(id) { return ${n}; } }.get`,
      (tags, n) => `class A { /** ${tags} */ static async get(id) { return ${n}; } }.get`,
      (tags, n) => `class A { /** ${tags} */ async get(id) { return ${n}; } }.prototype.get`,
    ];
    const keepers = fc.constantFrom(
      "@Cached",
      "@Idempotent({ replay: true })",
      '@Cached({ name: "one" }) @Idempotent({ replay: true, key: "#{id}" })',
    );
    const holds = async (stack, keeper, forms) => {
      const { all } = woven(
        compiler,
        `export const all = [${forms.map((form, n) => `(${form(`${stack} ${keeper}`, n)})`)}];`,
        SETTINGS,
      );
      for (const [n, f] of [...all.entries(), ...all.entries()]) expect(await f(1)).toBe(n);
    };
    await fc.assert(
      fc.asyncProperty(
        stackOf(PASSING),
        keepers,
        fc.array(fc.constantFrom(...FORMS), { minLength: 2, maxLength: 4 }),
        holds,
      ),
      { numRuns: 20 },
    );
  });

  test("a call that outlasts its lock, or its time, never meets its repeat", async () => {
    const holds = async (stack, release, isTimedOut) => {
      const tags = `${stack} @Idempotent({ key: "one", seconds: 0.001, release: "${release}" }) ${isTimedOut ? "@Timeout(1)" : ""}`;
      const { f } = woven(compiler, `/** ${tags} */ export async function f(work) { return work(); }`, SETTINGS);
      const slow = deferred();
      const first = outcome(() => f(() => slow));
      await sleep(10);
      expect(await outcome(() => f(() => "ran"))).toMatch(/^DuplicateCallError/);
      slow.resolve();
      await Promise.all([first, sleep(5)]);
      await expect.poll(() => outcome(() => f(() => "ran"))).toBe("ran");
    };
    const stacks = stackOf(PASSING.filter((tag) => !tag.startsWith("@Timeout")));
    await fc.assert(fc.asyncProperty(stacks, fc.constantFrom("error", "always", "never"), fc.boolean(), holds), {
      numRuns: 20,
    });
  });

  test("a generator's policy sees the context of its call", async () => {
    const policies = { default: (_, { context }) => context?.role === "admin" };
    const holds = async (stack, head, parameters) => {
      const { rows } = woven(
        compiler,
        `/** @Authorize ${stack} */ export ${head} rows(${parameters}) { yield "row"; }`,
        { policies },
      );
      const read = (caller, reader) => {
        const opened = withContext({ role: caller }, () => rows({}));
        return outcome(async () => (await withContext({ role: reader }, () => opened.next())).value);
      };
      expect([await read("admin", "guest"), await read("guest", "admin")]).toEqual([
        "row",
        expect.stringMatching(/^AuthorizationError/),
      ]);
    };
    const [heads, parameters] = [
      fc.constantFrom("function*", "async function*"),
      fc.constantFrom("", "a, b", "a, ...more", "{ a }, b = 1"),
    ];
    await fc.assert(fc.asyncProperty(stackOf(OBSERVERS), heads, parameters, holds), { numRuns: 24 });
  });
});

test("memory does not grow with a function that schedules itself again, each time with a new secret", () => {
  const [stack] = fc.sample(stackOf(PASSING.filter((tag) => !/Traced|Circuit/.test(tag))), 1);
  const scratch = project({
    "weftwork.config.json": { aspects: ["weftwork/aspects"] },
    "main.js": `import { configure } from "weftwork/aspects";
      const [ignore, down, held] = [() => {}, new Error("down"), []];
      configure({ logger: { info: ignore, warn: ignore, error: ignore }, policies: { default: () => true }, transactions: { default: (work) => work() } });
      /** ${stack} @Cached({ max: 10 }) @Idempotent({ seconds: 0.001 }) */
      async function poll(n, /** @Redact */ pin) {
        if (n % 3000 === 0) held.push((gc(), process.memoryUsage().heapUsed));
        if (n < 12_000) setImmediate(() => poll(n + 1, String(n).repeat(100)).catch(ignore));
        else console.log(Math.round((held[3] - held[0]) / 1e6));
        if (n % 2) throw down;
      }
      poll(1, "first").catch(ignore);`,
  });
  expect(Number(succeed(scratch.node("--expose-gc", "--import", "weftwork/register", "main.js"))), stack).toBeLessThan(
    2,
  );
});
