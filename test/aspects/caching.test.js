// Keys that are slips, `@CacheEvict`, `@CachePut`, and `@Idempotent({ replay })` in memory.
import { describe, expect, test } from "vitest";
import { COMPILERS } from "../support/project.js";
import { deferred, outcome, woven } from "./support.js";

const usersOf = (name) => `
  export const [rows, reads] = [new Map([[1, "A"], [2, "B"]]), []];
  export class Users {
    @Cached({ name: "${name}" }) async find(id) { reads.push(id); return rows.get(id); }
    @CacheEvict({ name: "${name}", key: "#{user.id}" }) async save(user) { if (!user.name) throw "no"; rows.set(user.id, user.name); }
    @CachePut({ name: "${name}", key: ({ id }) => id }) async rename(id, name) { rows.set(id, name); return name; }
    @CacheEvict({ name: "${name}", all: true }) async reset() {}
    @CacheEvict({ name: "${name}", key: "user:#{id}" }) async other(id) {}
    @Transactional async inTransaction(work) { return work(); }
  }`;
let caches = 0;

describe.each(COMPILERS)("%s", (compiler) => {
  function setUp() {
    const it = woven(compiler, usersOf(`users ${++caches}`), { transactions: { default: async (work) => work() } });
    const users = new it.Users();
    return { ...it, users, both: async (of = users) => [await of.find(1), await of.find(2), it.reads.splice(0)] };
  }

  test("@CacheEvict drops one entry for all instances, after a success, or drops all", async () => {
    const { users, both, Users } = setUp();
    await both();
    await outcome(() => users.save({ id: 1 }));
    expect(await both()).toEqual(["A", "B", []]);
    await new Users().save({ id: 1, name: "C" });
    expect(await both()).toEqual(["C", "B", [1]]);
    await users.reset();
    expect(await both()).toEqual(["C", "B", [1, 2]]);
  });

  test("@CachePut replaces the entry of its own instance, also before the first read", async () => {
    const { users, both, Users } = setUp();
    await users.rename(1, "C");
    expect(await both()).toEqual(["C", "B", [2]]);
    const other = new Users();
    await both(other);
    await users.rename(2, "D");
    expect([await both(), await both(other)]).toEqual([
      ["C", "D", []],
      ["C", "D", [2]],
    ]);
  });

  test("nothing of a transaction is kept before it commits", async () => {
    const { users, both, rows } = setUp();
    await both();
    await outcome(() => users.inTransaction(async () => Promise.reject([await users.rename(1, "C"), await both()])));
    rows.set(1, "A");
    expect(await both()).toEqual(["A", "B", [1]]);
    await users.inTransaction(() => users.rename(1, "D"));
    expect(await both()).toEqual(["D", "B", []]);
  });

  test("a key that can never be the cache's is reported", async () => {
    const { users, both, failures } = setUp();
    await Promise.all([both(), users.other(1), users.other(2)]);
    expect(failures).toEqual([expect.stringContaining("@CacheEvict on Users.other: Its key can never be that of")]);
  });

  test.each(["#id", "id", "id.a", "${id}", "user:{id}", "user-:id", "#{other} #id", "#p0"])(
    "the key %s is refused",
    async (key) => {
      for (const tag of ["Cached", "Idempotent"]) {
        const { f } = woven(compiler, `/** @${tag}({ key: "${key}" }) */ export function f(id, other) {}`);
        expect(await outcome(() => f(1, 2))).toMatch(/^TypeError: line 1: .* is only text. Write a value as #\{/);
      }
    },
  );

  test("null is a value in a cache's key, and no part of a lock's; a constant key is allowed", async () => {
    const it = woven(
      compiler,
      `/** @Cached({ key: "#{id}" }) */ export const find = (id, value) => value;
      /** @Idempotent({ key: "#{id}" }) */ export function pay(id) {}
      /** @Cached({ key: "all" }) */ export const first = (id) => id;`,
    );
    expect([it.find(null, "a"), it.find(null, "b"), it.find("null", "c")]).toEqual(["a", "a", "c"]);
    expect(await outcome(() => it.find(undefined))).toContain("#{id} is undefined");
    expect(await outcome(() => it.pay(null))).toContain("#{id} is null");
    expect([it.first(1), it.first(2)]).toEqual([1, 1]);
  });

  test("closures in a callback or a loop are not cached, and a builder is not swapped, in silence", async () => {
    const it = woven(
      compiler,
      `export const all = [1, 2].map((n) => /** @Cached */ () => n);
      for (const n of [3, 4]) all.push(/** @Cached */ () => n);
      /** @Cached */ export const query = () => new (class { then(go) { go("row"); } })();`,
    );
    expect([it.all.map((f) => f()), await it.query()]).toEqual([[1, 2, 3, 4], "row"]);
    expect(it.failures).toEqual(
      [/:1: .*Nothing is kept/, /:2: .*Nothing is kept/, /:3: .*get a promise/].map((it) => expect.stringMatching(it)),
    );
  });

  test("replay gives a repeat the first result, also while that runs, and refuses other arguments", async () => {
    const it = woven(
      compiler,
      'export const steps = [];\n/** @Idempotent({ key: "#{id}", replay: true }) */ export async function pay(id, sum) { return steps.shift()(); }',
    );
    const slow = deferred();
    it.steps.push(
      () => Promise.reject("down"),
      () => slow,
    );
    const calls = [1, 2, 3].map(() => outcome(() => it.pay("a", 5)));
    slow.resolve("receipt");
    expect([...(await Promise.all(calls)), await outcome(() => it.pay("a", 6))]).toEqual([
      "down",
      "receipt",
      "receipt",
      "DuplicateCallError: pay was refused, as its key was used with other arguments.",
    ]);
  });

  test("work that ends after its time-out is replayed, and evicts", async () => {
    const it = woven(
      compiler,
      `export const work = [];
      /** @Cached({ name: "late ${compiler}" }) */ export const read = () => work.length;
      /** @Idempotent({ replay: true }) @CacheEvict("late ${compiler}") @Timeout(1) */ export async function pay() { return work.shift(); }`,
    );
    const slow = deferred();
    it.work.push(slow);
    expect([it.read(), await outcome(it.pay), it.read()]).toEqual([1, expect.stringMatching(/^TimeoutError/), 1]);
    slow.resolve("receipt");
    expect([await it.pay(), it.read()]).toEqual(["receipt", 0]);
  });

  test("a repeat in the same transaction is replayed at once, and a result goes into no cache of another function", async () => {
    const name = `name: "two ${compiler}"`;
    const it = woven(
      compiler,
      `/** @Idempotent({ replay: true, seconds: 600 }) */ async function pay() { return {}; }
      /** @Transactional */ export async function twice() { return (await pay()) === (await pay()); }
      export const all = [/** @Cached({ ${name} }) */ () => "a", /** @Cached({ ${name} }) */ () => "b", /** @CachePut({ ${name} }) */ () => "c"];`,
      { transactions: { default: async (work) => work() } },
    );
    expect([await it.twice(), [...it.all, ...it.all].map((f) => f()).join("")]).toEqual([true, "abcabc"]);
  });

  test("a lock is freed where the transaction around its call is rolled back", async () => {
    const it = woven(
      compiler,
      '/** @Idempotent */ export async function pay() { return "ran"; }\n/** @Transactional */ export async function order() { throw await pay(); }',
      { transactions: { default: async (work) => work() } },
    );
    expect([await outcome(it.order), await it.pay(), await outcome(it.pay)]).toEqual([
      "ran",
      "ran",
      expect.stringMatching(/^Duplicate/),
    ]);
  });
});
