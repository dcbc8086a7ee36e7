// The rules of the model of a call, each on the schedule that shows it. `simulation.test.js` tries random ones.
import { Readable, Writable } from "node:stream";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import {
  breakerState,
  configure,
  currentSignal,
  currentTransaction,
  resetBreakers,
  withContext,
} from "weftwork/aspects";
import { COMPILERS, project, succeed } from "../support/project.js";
import { deferred, outcome, woven } from "./support.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const never = () => new Promise(() => {});
const sleep = (milliseconds, signal) =>
  new Promise((resolve, reject) => {
    setTimeout(resolve, milliseconds);
    signal?.addEventListener("abort", () => reject(signal.reason));
  });
const fail = () => Promise.reject(new Error("own"));
let names = 0;

/** What each call comes to, once all timers have run. */
async function finish(...calls) {
  const outcomes = calls.map((call) => outcome(call));
  await vi.runAllTimersAsync();
  return calls.length === 1 ? outcomes[0] : Promise.all(outcomes);
}

describe.each(COMPILERS)("%s", (compiler) => {
  /** Each function runs its `this`, so that the work is no part of its key. NAME is a name that no other test has. */
  function setUp(stacks, manager) {
    const statements = [];
    const standard = async (work) => {
      statements.push("begin");
      try {
        await work({ write: (text) => statements.push(text) });
        statements.push("commit");
      } catch (error) {
        statements.push("rollback");
        throw error;
      }
    };
    const name = `stack ${++names}`;
    const source = Object.entries({ outer: "@Transactional", ...stacks }).map(
      ([own, tags]) =>
        `/** ${tags.replaceAll("NAME", `name: "${name}"`)} */ export async function ${own}(key, more) { return this(more); }`,
    );
    const it = woven(compiler, source.join("\n"), { transactions: { default: manager ?? standard } });
    const calls = ["outer", ...Object.keys(stacks)].map((own) => [
      own,
      (work, key = 1, ...more) => it[own].call(work, key, ...more),
    ]);
    return { ...Object.fromEntries(calls), name, statements, failures: it.failures };
  }
  const write = (text) => currentTransaction().write(text);

  describe("atomic", () => {
    test.each(["@Timeout(10) @Transactional", "@Timeout(10)"])(
      "%s dooms a transaction that it has written in",
      async (tags) => {
        const { outer, inner, statements } = setUp({ inner: tags });
        const transfer = async () => [write("debit"), await sleep(50), write("credit")];
        expect(await finish(() => outer(() => inner(transfer).catch(() => {})))).toBe(
          "TransactionError: outer was rolled back, as inner failed inside it.",
        );
        expect(statements).toEqual(["begin", "debit", "rollback"]);
      },
    );

    test.each([
      ["an argument", (handle) => handle],
      ["an option", (handle) => ({ transaction: handle })],
    ])("a call that times out dooms a transaction that it was given as %s", async (_, pass) => {
      const { outer, inner, statements } = setUp({ inner: "@Timeout(10)" });
      const transfer = () => {
        const handle = currentTransaction();
        const work = async () => [handle.write("debit"), await sleep(50), handle.write("credit")];
        return inner(work, 1, pass(handle)).catch(() => {});
      };
      expect(await finish(() => outer(transfer))).toMatch(/^TransactionError: outer was rolled back/);
      expect(statements).toEqual(["begin", "debit", "credit", "rollback"]);
    });

    test("a branch of a recursion commits nothing after the rollback, though a function can schedule itself", async () => {
      const { outer, statements } = setUp({});
      const branch = () => sleep(50).then(() => outer(() => write("leaf")));
      await finish(() => outer(() => Promise.all([outer(branch), outer(fail)])));
      expect(statements.splice(0)).toEqual(["begin", "rollback"]);

      const endsEarly = () => Promise.all([outcome(branch), fail()]);
      await finish(() => outer(() => outer(endsEarly)));
      expect(statements.splice(0)).toEqual(["begin", "rollback"]);

      await finish(() => outer(() => (setTimeout(() => outer(() => write("again")), 50), fail())));
      expect(statements).toEqual(["begin", "rollback", "begin", "again", "commit"]);
    });

    test("a call that times out before it uses the transaction leaves it sound, and cannot use it later", async () => {
      const { outer, inner, statements } = setUp({ inner: "@Timeout(10)" });
      let late;
      const lookUp = () => (late = outcome(() => sleep(20).then(() => write("late"))));
      await finish(() => outer(() => inner(lookUp).catch(() => sleep(50))));
      expect([await late, statements]).toEqual([expect.stringContaining("its time has run out"), ["begin", "commit"]]);
    });

    test("a rollback waits for a joined call that has kept the handle, which is then told of it", async () => {
      const { outer, inner, statements } = setUp({ inner: "@Transactional" });
      let straggler;
      const slow = async () => {
        const handle = currentTransaction();
        await sleep(900);
        handle.write("credit");
      };
      expect(await finish(() => outer(() => Promise.all([(straggler = outcome(() => inner(slow))), fail()])))).toBe(
        "Error: own",
      );
      expect([statements, await straggler]).toEqual([
        ["begin", "credit", "rollback"],
        "TransactionError: inner has outlived its transaction, which was rolled back.",
      ]);
    });

    test("a joined call that is not awaited is reported, and one that hangs does not keep the connection", async () => {
      const { outer, inner, statements, failures } = setUp({ inner: "@Transactional" });
      await finish(() => outer(() => void inner(never)));
      expect([statements, failures]).toEqual([
        ["begin", "commit"],
        [
          expect.stringContaining("@Transactional on outer: It has ended while inner still runs"),
          expect.stringContaining("Its transaction is committed while inner still runs"),
        ],
      ]);
    });

    test.each([
      ["sync", (work) => void work()],
      ["async", async (work) => void work(await null)],
    ])("with a %s manager that does not wait, the function does not start", async (_, manager) => {
      const work = vi.fn();
      expect(await finish(() => setUp({}, manager).outer(work))).toContain("must call work, and wait for it.");
      expect(work).not.toHaveBeenCalled();
    });

    test("a manager that only hands back the promise of work is reported once", async () => {
      const { outer, failures } = setUp({}, (work) => work("handle"));
      expect([await outer(() => currentTransaction()), await outer(() => 2)]).toEqual(["handle", 2]);
      expect(failures).toEqual([expect.stringContaining('The manager "default" does not wait for work')]);
    });

    test("a call whose time ran out while it waited for a connection does not start", async () => {
      const { inner } = setUp({ inner: "@Timeout(10) @Transactional" }, (work) => sleep(50).then(work));
      const work = vi.fn();
      expect([await finish(() => inner(work)), work.mock.calls]).toEqual([expect.stringMatching(/^TimeoutError/), []]);
    });
  });

  describe("truthful", () => {
    const PAY = '@Idempotent({ key: "#{key}", replay: true, seconds: 600 })';

    test("work that was committed by itself stays done when the transaction around it is rolled back", async () => {
      const { outer, pay } = setUp({ pay: `${PAY} @Transactional("new")` });
      await finish(() => outer(() => pay(() => "first").then(fail)));
      expect(await pay(() => "second")).toBe("first");
    });

    test("a manager's second try is no repeat of its first", async () => {
      const { outer, pay } = setUp({ pay: PAY }, (work) => work().then(() => work()));
      let tries = 0;
      expect([await finish(() => outer(() => pay(() => ++tries))), await pay(() => 9)]).toEqual([2, 2]);
    });

    test("the late result of an inner call is not replayed as that of the outer one, nor is the work done again", async () => {
      const { pay, gateway } = setUp({ pay: PAY, gateway: "@Timeout(10)" });
      await finish(() => pay(() => gateway(() => sleep(50).then(() => "inner"))));
      expect(await finish(() => pay(() => "again"))).toMatch(/^DuplicateCallError/);
    });

    test.each([
      ["is rolled back", "@Timeout(10) @Transactional"],
      ["only loads a cache", "@Cached @Timeout(10)"],
    ])("an inner call that succeeds late keeps no lock if it %s", async (_, tags) => {
      const { pay, inner } = setUp({ pay: `${PAY} @Transactional`, inner: tags });
      await finish(() => pay(() => inner(() => sleep(50)).catch(() => sleep(100).then(fail))));
      expect(await finish(() => pay(() => "again"))).toBe("again");
    });

    test("a call that leaves its work to a transaction of its own is not done again after a rollback around it", async () => {
      const { outer, pay, charge } = setUp({ pay: PAY, charge: '@Transactional("new")' });
      await finish(() => outer(() => pay(() => charge(() => write("charge"))).then(fail)));
      expect(await finish(() => pay(() => "again"))).toMatch(/^DuplicateCallError/);

      const logAndCharge = () => charge(() => write("log")).then(() => write("charge"));
      await finish(() => outer(() => pay(logAndCharge, 2).then(fail)));
      expect(await finish(() => pay(() => "again", 2))).toBe("again");
    });

    test("of two puts that overlap, neither is kept", async () => {
      const { find, put } = setUp({
        find: '@Cached({ NAME, key: "#{key}", shared: true })',
        put: '@CachePut({ NAME, key: "#{key}" })',
      });
      await find(() => "old");
      await finish(
        () => put(() => sleep(20).then(() => "first")),
        () => put(() => "second"),
      );
      expect(await find(() => "loaded")).toBe("loaded");
    });

    test("a key that the result lacks evicts all, and does not fail the call", async () => {
      const { find, save, failures } = setUp({
        find: '@Cached({ NAME, key: "#{key}", shared: true })',
        save: '@CacheEvict({ NAME, key: "#{result.id}" })',
      });
      expect([await find(() => "old"), await save(() => "saved"), await find(() => "new")]).toEqual([
        "old",
        "saved",
        "new",
      ]);
      expect(failures).toEqual([expect.stringMatching(/#\{result.id\} is undefined.* was evicted instead/)]);
    });
  });

  describe("caches", () => {
    const FIND = '@Cached({ NAME, key: "#{key}", shared: true })';

    test("a transaction passes by the entries that are being changed, and gets the others", async () => {
      const { find, save } = setUp({ find: FIND, save: '@CacheEvict({ NAME, key: "#{key}" }) @Transactional' });
      const both = (value) => Promise.all([find(() => value, 1), find(() => value, 2)]);
      await both("old");
      expect(await save(() => both("own"), 1)).toEqual(["own", "old"]);
    });

    test("two loads that need each other both end", async () => {
      const { find } = setUp({ find: FIND });
      const loadOf = (own, other) => () => find(() => sleep(5).then(() => find(() => other, other)), own);
      expect(await finish(loadOf("a", "b"), loadOf("b", "a"))).toEqual(["a", "a"]);
    });

    test("a load runs once for a hasty and a patient caller, and is aborted when all have left", async () => {
      const { find, hasty, patient } = setUp({ find: FIND, hasty: "@Timeout(10)", patient: "@Timeout(500)" });
      const load = vi.fn(() => sleep(100, currentSignal()).then(() => "rates"));
      expect(
        await finish(
          () => hasty(() => find(load)),
          () => patient(() => find(load)),
        ),
      ).toEqual([expect.stringMatching(/^TimeoutError/), "rates"]);
      expect(load).toHaveBeenCalledOnce();
      await finish(() => hasty(() => find(load, 2)));
      expect(load.mock.settledResults[1].type).toBe("rejected");
    });

    test("what a load gives after its first caller's abort is neither shared nor kept", async () => {
      const { find } = setUp({ find: FIND });
      const controller = new AbortController();
      const load = (options) =>
        sleep(100, options?.signal).then(
          () => "all",
          () => "a part",
        );
      setTimeout(() => controller.abort(), 10);
      expect(
        await finish(
          () => find(load, 1, controller),
          () => find(load),
        ),
      ).toEqual(["a part", "all"]);
      expect(await find(never)).toBe("all");
    });

    test.each([
      ["an option", (call, signal) => call({ abortSignal: signal })],
      ["the context", (call, signal) => withContext({ request: { signal } }, call)],
    ])("the abort of a signal in %s fails no other caller, and spoils no result", async (_, withSignal) => {
      const { find } = setUp({ find: FIND });
      const race = (key, heedsSignal) => {
        const controller = new AbortController();
        setTimeout(() => controller.abort("left"), 10);
        const load = () => sleep(100, heedsSignal ? controller.signal : undefined).then(() => "first");
        return finish(
          () => withSignal((options) => find(load, key, options), controller.signal),
          () => find(() => "second", key),
        );
      };
      expect(await race(1, true)).toEqual(["left", "second"]);
      expect(await race(2, false)).toEqual(["first", "first"]);
    });

    test.each([
      ["({ id }) => id", [1]],
      ["(_, { result }) => result?.id ?? 0", [1, 2]],
    ])("a call that fails with the key %s evicts %j", async (key, evicted) => {
      const name = `users ${++names}`;
      const it = woven(
        compiler,
        `export const loads = [];
        export class Users {
          @Cached({ name: "${name}" }) find(id) { loads.push(id); }
          @CacheEvict({ name: "${name}", key: ${key} }) @Transactional async save(id) { throw new Error("own"); }
          @Transactional async saveAll(id) { await this.save(id); }
        }`,
        { transactions: { default: async (work) => await work() } },
      );
      const users = new it.Users();
      const read = () => [users.find(1), users.find(2), it.loads.splice(0)].at(-1);
      read();
      expect([await finish(() => users.saveAll(1)), read(), it.failures]).toEqual(["Error: own", evicted, []]);
    });

    test("a function that is not async gives the very same promise while it is held", async () => {
      const { find } = woven(compiler, "/** @Cached */ export const find = (id) => Promise.resolve(id);");
      const first = find(1);
      expect([find(1) === first, await first, find(1) === first]).toEqual([true, 1, true]);
    });

    test.each([
      ["a method", "", "EVICTIONS"],
      ["a class", "EVICTIONS", ""],
    ])("%s can have several @CacheEvict", async (_, onClass, onMethod) => {
      const [one, list] = [`post ${++names}`, `posts ${names}`];
      const evictions = `@CacheEvict({ name: "other", enabled: false }) @CacheEvict({ name: "${one}", key: "#{id}" }) @CacheEvict({ name: "${list}", all: true })`;
      const warn = vi.spyOn(console, "warn");
      const it = woven(
        compiler,
        `export const loads = [];
        /** @Cached({ name: "${one}" }) */ export function find(id) { loads.push(id); }
        /** @Cached({ name: "${list}" }) */ export function page(n) { loads.push("page"); }
        ${onClass} export class Posts { ${onMethod} update(id) {} }`.replace("EVICTIONS", evictions),
      );
      const read = () => [it.find(1), it.find(2), it.page(9), it.loads.splice(0)].at(-1);
      read();
      new it.Posts().update(1);
      expect([read(), warn.mock.calls]).toEqual([[1, "page"], []]);
    });
  });

  describe("no waiting for oneself", () => {
    const BREAKER = '@CircuitBreaker({ NAME, slidingWindowSize: 1, waitDurationInOpenState: 100, on: "Error" })';
    async function halfOpen(more) {
      const it = setUp({ call: BREAKER, ...more });
      await outcome(() => it.call(fail));
      await vi.advanceTimersByTimeAsync(100);
      return it;
    }

    test("a breaker's state can be read and reset", async () => {
      const { call, name } = setUp({ call: BREAKER });
      const states = [breakerState(name)];
      for (const step of [
        () => call(() => {}),
        () => call(fail),
        () => vi.advanceTimersByTimeAsync(100),
        () => resetBreakers(name),
      ]) {
        await outcome(step);
        states.push(breakerState(name));
      }
      expect(states).toEqual([undefined, "closed", "open", "half-open", "closed"]);
    });

    test.each([
      ["Client connection prematurely closed.", "closed"],
      [new Error("The client has left."), "closed"],
      [new DOMException("Too slow.", "TimeoutError"), "open"],
    ])("a caller's abort with the reason %s leaves a breaker %s", async (reason, state) => {
      const { call, name } = setUp({ call: "@CircuitBreaker({ NAME, slidingWindowSize: 1 })" });
      await outcome(() => call((signal) => signal.throwIfAborted(), 1, AbortSignal.abort(reason)));
      expect(breakerState(name)).toBe(state);
    });

    test("a trial's own calls pass, and others wait for its verdict", async () => {
      const { call } = await halfOpen();
      const other = vi.fn();
      expect(
        await finish(
          () => call(() => call(() => sleep(10).then(fail))),
          () => call(other),
        ),
      ).toEqual(["Error: own", expect.stringMatching(/^CircuitOpenError/)]);
      expect(other).not.toHaveBeenCalled();
    });

    test("a trial that is excused, or cut short by its caller, decides nothing", async () => {
      const { call, hasty, name } = await halfOpen({ hasty: "@Timeout(10)" });
      await finish(() => call(() => Promise.reject("not an Error")));
      await finish(() => hasty(() => call(() => sleep(50, currentSignal()))));
      expect(breakerState(name)).toBe("half-open");
    });

    test("a trial that hangs gives way to another, and a slow one still decides", async () => {
      const hung = await halfOpen();
      void hung.call(never);
      expect(
        await finish(
          () => hung.call(() => 1),
          () => hung.call(() => 2),
        ),
      ).toEqual([1, 2]);
      const slow = await halfOpen();
      await finish(() => slow.call(() => sleep(5000)));
      expect(breakerState(slow.name)).toBe("closed");
    });

    test("a call inside a full bulkhead borrows its caller's slot, one at a time", async () => {
      const { call } = setUp({ call: "@Bulkhead({ maxConcurrentCalls: 1, maxWaitDuration: 60000 })" });
      const times = [];
      const start = Date.now();
      const leaf = () => call(() => sleep(10, void times.push(Date.now() - start)));
      await finish(() => call(() => Promise.all([leaf(), leaf()])), leaf);
      expect(times).toEqual([0, 10, 20]);
    });

    test("a repeat that its first call waits for is refused at once", async () => {
      const { outer, fresh, pay } = setUp({
        pay: "@Idempotent({ replay: true, seconds: 600 })",
        fresh: '@Transactional("new")',
      });
      const refused = expect.stringContaining("it repeats a call that cannot end before it does");
      expect(await outcome(() => pay(() => pay(() => {})))).toEqual(refused);
      expect(await outcome(() => outer(() => pay(() => {}).then(() => fresh(() => pay(() => {})))))).toEqual(refused);
    });
  });

  describe("nothing is spent twice", () => {
    const drain = async (iterable) => {
      for await (const piece of iterable) void piece;
    };
    class Command {
      constructor(Body) {
        this.input = { Body };
      }
    }
    const ARGUMENTS = {
      "a stream": [() => Readable.from(["a"]), drain],
      "a stream inside an instance": [() => new Command(Readable.from(["a"])), ({ input }) => drain(input.Body)],
      "a stream that was peeked at": [
        () => {
          const stream = new Readable({ read() {} });
          stream.push("abc");
          stream.read(1);
          return stream;
        },
        (stream) => stream.read(1),
      ],
      "a stream to write to": [() => new Writable({ write: (_, __, done) => done() }), (stream) => stream.write("a")],
      "a web stream": [() => ({ body: ReadableStream.from(["a"]) }), ({ body }) => drain(body)],
      "a request": [() => new Request("http://localhost/", { method: "POST", body: "a" }), (request) => request.text()],
      "an iterator": [() => ["a"].values(), (iterator) => [...iterator]],
      "an async generator": [async function* () {}, drain],
    };

    test.each(Object.entries(ARGUMENTS))("%s is tried again only while it is unused", async (_, [make, use]) => {
      vi.useRealTimers();
      const { call, failures } = setUp({ call: "@Retry({ attempts: 5, delay: 0 })" });
      const argument = make();
      const keys = Reflect.ownKeys(argument).filter((key) => typeof argument[key] === "function");
      const work = vi.fn(async (given) => fail(await use(given))).mockImplementationOnce(fail);
      expect([await outcome(() => call(work, 1, argument)), work.mock.calls.length]).toEqual(["Error: own", 2]);
      expect(failures).toEqual([expect.stringContaining("It was not tried again")]);
      expect(Reflect.ownKeys(argument).filter((key) => typeof argument[key] === "function")).toEqual(keys);
    });

    test("a stream that had ended before the call is no reason to stop", async () => {
      vi.useRealTimers();
      const request = Readable.from(["a"]);
      await drain(request);
      const work = vi.fn(fail);
      await outcome(() => setUp({ call: "@Retry({ delay: 0 })" }).call(work, 1, request));
      expect(work).toHaveBeenCalledTimes(3);
    });

    test("an attempt that times out while a store evicts for its commit is not repeated", async () => {
      const { call, save, statements } = setUp({
        call: "@Retry @Timeout(10)",
        save: "@CacheEvict({ NAME, all: true }) @Transactional",
      });
      configure({ stores: { slow: { drop: () => sleep(50) } } });
      onTestFinished(() => configure({ stores: undefined }));
      expect(await finish(() => call(() => save(() => write("row"))))).toMatch(/^TimeoutError/);
      expect(statements).toEqual(["begin", "row", "commit"]);
    });

    test("an attempt is not repeated in a transaction that it has doomed, or beside its own commit", async () => {
      const joined = setUp({ call: "@Retry @Transactional" });
      const failing = vi.fn(fail);
      expect([await finish(() => joined.outer(() => joined.call(failing))), failing.mock.calls.length]).toEqual([
        "Error: own",
        1,
      ]);

      const commit = deferred();
      const slow = setUp({ call: "@Retry @Timeout(10) @Transactional" }, (work) => work().then(() => commit));
      const work = vi.fn();
      expect([await finish(() => slow.call(work)), work.mock.calls.length]).toEqual([
        expect.stringMatching(/^TimeoutError/),
        1,
      ]);
    });
  });

  describe("the first error survives", () => {
    test("a failed rollback is added to it, and an error that has it as its cause is passed on", async () => {
      const closed = new Error("closed");
      const { outer, failures } = setUp({}, (work) => work().catch(() => Promise.reject(closed)));
      await expect(outer(fail)).rejects.toMatchObject({ message: "own", suppressed: closed });
      expect(failures).toEqual([expect.stringContaining('@Transactional failed: "closed"')]);
      const translating = setUp({}, (work) =>
        work().catch((cause) => Promise.reject(new RangeError("translated", { cause }))),
      );
      expect(await outcome(() => translating.outer(fail))).toBe("RangeError: translated");
    });

    test.each(["Retry", "CircuitBreaker"])("a lambda of @%s that throws does not replace it", async (name) => {
      const it = woven(
        compiler,
        `export class A { @${name}({ on: (error) => error.response.status }) async f() { throw "own"; } }`,
      );
      expect([await outcome(() => new it.A().f()), it.failures.length]).toEqual(["own", 1]);
    });
  });

  test("a stored result keeps no request's context alive", () => {
    const scratch = project({
      "weftwork.config.json": { aspects: ["weftwork/aspects"] },
      "src/main.js": `import { AsyncLocalStorage } from "node:async_hooks";
        import { setImmediate as tick } from "node:timers/promises";
        /** @Cached */ async function declared(id) { return id; }
        /** @Cached */ const undeclared = (id) => Promise.resolve(id);
        /** @CachePut("declared") */ async function put(id) { return id; }
        /** @Idempotent({ replay: true }) */ async function pay(id) { return id; }
        const storage = new AsyncLocalStorage();
        const requests = [];
        for (const call of [declared, undeclared, put, pay])
          for (let n = 0; n < 50; n++) {
            requests.push(new WeakRef({}));
            await storage.run(requests.at(-1).deref(), call, requests.length);
          }
        for (let n = 0; n < 3; n++) gc(await tick());
        console.log(requests.filter((request) => request.deref()).length);`,
    });
    succeed(scratch.weave(compiler));
    expect(Number(succeed(scratch.node("--expose-gc", "src/main.js")))).toBeLessThan(10);
  });
});
