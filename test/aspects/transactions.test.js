// `@Transactional` on a real PostgreSQL, through pg and through Drizzle.
import { setTimeout as sleep } from "node:timers/promises";
import { drizzle } from "drizzle-orm/node-postgres";
import { pgTable, text } from "drizzle-orm/pg-core";
import pg from "pg";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { currentContext, currentTransaction, withContext } from "weftwork/aspects";
import { hasPostgres, startPostgres } from "../support/postgres.js";
import { COMPILERS } from "../support/project.js";
import { deferred, outcome, woven } from "./support.js";

const SOURCE = `
  /** @Transactional */ export async function required(work) { return work(); }
  /** @Transactional("new") */ export async function fresh(work) { return work(); }
  /** @Transactional({ propagation: "mandatory" }) */ export async function mandatory(work) { return work(); }
  /** @Transactional("never") */ export async function never(work) { return work(); }
  /** @Transactional({ manager: "other" }) */ export async function other(work) { return work(); }
  /** @Transactional @Retry({ delay: 0 }) */ export async function retried(work) { return work(); }
  /** @Transactional @Timeout(20) */ export async function hurried(work) { return work(); }
  /** @Transactional */ export function sync(work) { return work(); }`;
const notes = pgTable("notes", { note: text("note") });

/** Each gives a manager, and a way to write in the current transaction, or else outside any. */
const LIBRARIES = {
  pg: (pool) => ({
    async manager(work) {
      const client = await pool.connect();
      try {
        await client.query("BEGIN");
        const result = await work(client);
        await client.query("COMMIT");
        return result;
      } catch (error) {
        await client.query("ROLLBACK");
        throw error;
      } finally {
        client.release();
      }
    },
    add: (note) => (currentTransaction() ?? pool).query("INSERT INTO notes VALUES ($1)", [note]),
  }),
  drizzle(pool) {
    const db = drizzle(pool);
    return {
      manager: (work) => db.transaction(work),
      add: (note) => (currentTransaction() ?? db).insert(notes).values({ note }),
    };
  },
};

describe.runIf(hasPostgres)("on PostgreSQL", () => {
  let server, pool;
  beforeAll(async () => {
    server = await startPostgres();
    pool = new pg.Pool({ connectionString: server.url, max: 10 });
    await pool.query("CREATE TABLE notes (note text UNIQUE DEFERRABLE INITIALLY DEFERRED)");
  }, 120_000);
  afterAll(async () => {
    await pool?.end();
    pool?.on("error", () => {});
    server?.stop();
  });
  beforeEach(() => pool.query("DELETE FROM notes"));
  const written = async () => (await pool.query("SELECT note FROM notes")).rows.map(({ note }) => note).sort();

  describe.each(COMPILERS.flatMap((compiler) => Object.keys(LIBRARIES).map((name) => [name, compiler])))(
    "%s, woven by %s",
    (name, compiler) => {
      function setUp() {
        const { manager, add } = LIBRARIES[name](pool);
        const failing = (note) => async () => Promise.reject((await add(note), "no"));
        return { ...woven(compiler, SOURCE, { transactions: { default: manager, other: manager } }), add, failing };
      }

      test("commits, rolls back, and gives the error of a commit that fails", async () => {
        const { required, add, failing } = setUp();
        expect([await required(async () => (await add("a"), 1)), await outcome(() => required(failing("b")))]).toEqual([
          1,
          "no",
        ]);
        await expect(required(() => add("a"))).rejects.toThrow();
        expect([await written(), currentTransaction()]).toEqual([["a"], undefined]);
      });

      test("a call joins, and one with `new` or another manager stands alone", async () => {
        const { required, fresh, other, add, failing } = setUp();
        const work = async () => {
          await required(() => add("joined"));
          await fresh(() => add("new"));
          await other(() => add("other"));
          await outcome(() => fresh(failing("new and failed")));
          await failing("outer")();
        };
        expect([await outcome(() => required(work)), await written()]).toEqual(["no", ["new", "other"]]);
      });

      test("a joined call that fails rolls all back, though its error is caught", async () => {
        const { required, failing } = setUp();
        expect([await outcome(() => required(() => outcome(() => required(failing("a"))))), await written()]).toEqual([
          "TransactionError: required was rolled back, as required failed inside it.",
          [],
        ]);
      });

      test("mandatory and never", async () => {
        const { required, mandatory, never } = setUp();
        const calls = [mandatory, never].flatMap((f) => [() => f(() => "ran"), () => required(() => f(() => "ran"))]);
        expect(await Promise.all(calls.map(outcome))).toEqual([
          "TransactionError: mandatory was refused, as it must run in a transaction.",
          "ran",
          "ran",
          "TransactionError: never was refused, as it must not run in a transaction.",
        ]);
      });

      test("each try of @Retry has its own, and one that has timed out does not commit", async () => {
        const { retried, hurried, add, failing } = setUp();
        const [tries, slow] = [[failing("first"), () => add("second")], deferred()];
        await retried(() => tries.shift()());
        expect(await outcome(() => hurried(async () => (await add("late"), slow)))).toMatch(/^TimeoutError/);
        slow.resolve();
        await expect.poll(() => pool.idleCount === pool.totalCount, { timeout: 60_000 }).toBe(true);
        expect(await written()).toEqual(["second"]);
      });

      test("work that outlives a rollback cannot write", async () => {
        const { required, add } = setUp();
        const ended = deferred();
        let straggler;
        await outcome(() =>
          required(() => ((straggler = outcome(() => ended.then(() => add("a")))), Promise.reject("no"))),
        );
        ended.resolve();
        expect([await straggler, await written()]).toEqual([
          expect.stringContaining("has outlived its transaction"),
          [],
        ]);
      });

      test("the rest of a Promise.all that has failed does not commit by itself", async () => {
        const { required, retried, add } = setUp();
        const ended = deferred();
        let late;
        await outcome(() =>
          required(() =>
            Promise.all([Promise.reject("no"), (late = outcome(() => ended.then(() => retried(() => add("a")))))]),
          ),
        );
        ended.resolve();
        expect([await late, await written()]).toEqual([expect.stringContaining("was rolled back. To run it"), []]);
        expect(() => currentTransaction("typo")).toThrow('knows no manager "typo"');
      });

      test("of 200 interleaved requests, each commits or rolls back whole, in its own context", async () => {
        const { required, add } = setUp();
        const request = (n) =>
          required(async () => {
            await add(`${n} a`);
            await sleep(n % 5);
            await required(() => add(`${currentContext().n} b`));
            if (n % 3 === 0) throw n;
          });
        const all = [...Array(200).keys()];
        await Promise.allSettled(all.map((n) => withContext({ n }, () => request(n))));
        expect(await written()).toEqual(all.flatMap((n) => (n % 3 ? [`${n} a`, `${n} b`] : [])).sort());
      });
    },
  );
});

describe.each(COMPILERS)("%s", (compiler) => {
  const under = (manager) => woven(compiler, SOURCE, { transactions: { default: manager } });

  test("a sync function needs a sync manager", async () => {
    expect(under((work) => work("handle")).sync(currentTransaction)).toBe("handle");
    const { sync } = under(async (work) => work(await null));
    expect(await outcome(() => sync(() => expect.unreachable()))).toContain("Make the function async.");
  });

  test.each([
    ["is missing", undefined, 'There is no manager "default".'],
    ["does not call work", async () => {}, "must call work, and wait for it."],
    ["swallows the error", (work) => work().catch(() => {}), "own"],
  ])("a call fails where its manager %s", async (_, manager, message) => {
    const { required } = under(manager);
    expect(await outcome(() => required(() => Promise.reject("own")))).toContain(message);
  });
});
