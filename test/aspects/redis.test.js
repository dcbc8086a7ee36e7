// `@Idempotent` and `@Cached` on a real Redis, through both clients.
import { once } from "node:events";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import Redis from "ioredis";
import { createClient } from "redis";
import { describe, expect, onTestFinished, test } from "vitest";
import { redisStore } from "weftwork/aspects";
import { eventually } from "../support/processes.js";
import { hasRedis, startRedis } from "../support/redis.js";
import { deferred, outcome, woven } from "./support.js";

const CLIENTS = {
  async "node-redis"(url) {
    const client = createClient({ url, socket: { reconnectStrategy: 50 } }).on("error", () => {});
    onTestFinished(() => client.destroy());
    return client.connect();
  },
  ioredis(url) {
    const client = new Redis(url, { retryStrategy: () => 50 }).on("error", () => {});
    onTestFinished(() => client.disconnect());
    return client;
  },
};

const SOURCE = `
  /** @Idempotent({ name: "pay", key: "#{card}", seconds: 600, release: "error" }) */
  export async function pay(/** @Redact */ card, work = () => "paid") { return work(); }
  /** @Idempotent */ export function sync() {}
  /** @Idempotent({ name: "brief", key: "one", seconds: 1.5 }) */ export async function brief(work) { return work(); }
  export const steps = [];
  /** @Idempotent({ name: "order", key: "#{id}", replay: true, seconds: 600 }) */ export async function order(id, sum) { return steps.shift()(); }
  /** @Cached({ name: "prices", store: "main", key: "#{id}" }) */ export async function price(id, work) { return work(); }
  /** @CacheEvict({ name: "prices", key: "#{id}" }) */ export async function drop(id) {}
  /** @CacheEvict({ name: "prices", all: true }) */ export async function dropAll() {}
  /** @CachePut({ name: "prices", key: "#{id}" }) */ export async function put(id, value) { return value; }`;
const DUPLICATE = expect.stringMatching(/^DuplicateCallError/);

describe.runIf(hasRedis).each([
  ["node-redis", "babel"],
  ["ioredis", "swc"],
])("%s, woven by %s", (name, compiler) => {
  async function setUp({ timeout = 20_000, keySecret, through = (redis) => redis.url } = {}) {
    const redis = await startRedis();
    const store = redisStore(await CLIENTS[name](await through(redis)), { timeout });
    const it = woven(compiler, SOURCE.replaceAll("prices", name), { store, stores: { main: store }, keySecret });
    return { ...it, redis, pay: (...args) => outcome(() => it.pay(...args)) };
  }

  test("a key has format v1, expires, and does not show its arguments", async () => {
    const { pay, redis, sync } = await setUp({ keySecret: "pepper" });
    expect([await pay("4000"), await pay("4000"), await outcome(sync)]).toEqual([
      "paid",
      DUPLICATE,
      expect.stringContaining("Make the function async."),
    ]);
    // Servers of two releases run side by side, so this very key must not change within a format.
    const key = "weftwork:idempotent:v1:af9a159484a755b7143361804acfdd0d0326e0e98168492a3fc764187417de75";
    expect(redis.cli("keys", "*")).toBe(key);
    expect(Number(redis.cli("ttl", key))).toBeGreaterThan(500);
  });

  test("an error frees the lock, but not one that another call has taken since", async () => {
    const { pay, redis } = await setUp();
    expect([await pay("a", () => Promise.reject("no")), redis.cli("dbsize")]).toEqual(["no", "0"]);
    const overdue = async () => {
      redis.cli("flushall");
      throw await pay("a");
    };
    expect([await pay("a", overdue), await pay("a")]).toEqual(["paid", DUPLICATE]);
  });

  test("with Redis down the call is refused, and it recovers", async () => {
    const { pay, redis, failures } = await setUp({ timeout: 2000 });
    // A release that fails does not replace the call's own error.
    expect(await pay("a", async () => Promise.reject((await redis.down(), "own")))).toBe("own");
    expect(failures).toEqual([expect.stringContaining("@Idempotent failed")]);
    await eventually(() => pay("b")).toBe(
      "StoreUnavailableError: pay was refused, as its store cannot tell whether it is a repeat: Redis is not connected.",
    );
    await redis.up();
    await eventually(() => pay("b")).toBe("paid");
  });

  test("a lost reply never makes a first call a repeat", async () => {
    let losesNext = false;
    const through = async ({ port }) => {
      const relay = net.createServer((near) => {
        const far = net.connect(port, "127.0.0.1").on("error", () => {});
        let loses = false;
        near.on("error", () => {}).on("close", () => far.destroy());
        near.on("data", (bytes) => (losesNext && ([losesNext, loses] = [false, true]), far.write(bytes)));
        far.on("data", (bytes) => (loses ? near.destroy() : near.write(bytes)));
      });
      onTestFinished(() => void relay.close());
      await once(relay.listen(0, "127.0.0.1"), "listening");
      return `redis://127.0.0.1:${relay.address().port}`;
    };
    const { pay } = await setUp({ through });
    await pay("first");
    losesNext = true;
    const answers = [await pay("a")];
    while (answers.at(-1).startsWith("StoreUnavailableError")) answers.push(await sleep(20).then(() => pay("a")));
    expect([answers.at(-1), await pay("a")]).toEqual(["paid", DUPLICATE]);
  });

  test("a call keeps its lock while it runs, and says so where it has lost it", async () => {
    const { brief, redis, failures } = await setUp();
    const slow = deferred();
    const first = brief(() => slow);
    await sleep(2000);
    const repeat = await outcome(() => brief(() => "ran"));
    // On a machine that stalls, the message is what is promised.
    expect(repeat.startsWith("DuplicateCallError") || failures.length > 0).toBe(true);
    redis.cli("flushall");
    await eventually(() => failures).toEqual([
      expect.stringContaining("@Idempotent on brief: The call has outlasted its lock"),
    ]);
    slow.resolve();
    await first;
  });

  test("replay gives each repeat the first result, which is kept in format v1", async () => {
    const { order, steps, redis } = await setUp();
    const result = { at: new Date(5), sum: 5n, none: undefined, $: new Map([[1, new Set([NaN])]]) };
    steps.push(() => sleep(100, result));
    expect(await Promise.all([order("a", 5), order("a", 5), order("a", 5)])).toEqual([result, result, result]);
    expect(await outcome(() => order("a", 6))).toContain("its key was used with other arguments");
    const key = redis.cli("keys", "*replay*");
    expect([key, redis.cli("get", key)]).toMatchSnapshot();
    steps.push(() => new (class Receipt {})());
    await order("b", 5);
    expect(await outcome(() => order("b", 5))).toContain("whose result could not be kept");
  });

  test("a cache is kept in format v1, evicted, replaced, and passed by when Redis is down", async () => {
    const { price, drop, dropAll, put, redis, failures } = await setUp({ timeout: 2000 });
    const both = async (value) => [await price(1, () => value), await price(2, () => value)];
    expect([
      await both("a"),
      await both("b"),
      await drop(1),
      await both("c"),
      await put(2, "d"),
      await both("e"),
    ]).toEqual([["a", "a"], ["a", "a"], undefined, ["c", "a"], "d", ["c", "d"]]);
    const keys = redis.cli("keys", "*").split("\n").sort();
    expect([
      keys,
      redis
        .cli(
          "get",
          keys.find((key) => key.includes("}:")),
        )
        .slice(36)
        .replace(/subject\d+/, "FILE"),
    ]).toMatchSnapshot();
    await dropAll();
    // What was read before an eviction is not kept after it.
    expect([await price(1, () => drop(1).then(() => "stale")), await both("f")]).toEqual(["stale", ["f", "f"]]);
    await price(3, () => new (class Price {})());
    expect(failures.splice(0)).toEqual([expect.stringContaining("A Price cannot be kept in Redis.")]);
    await redis.down();
    expect([await both("g"), failures.length]).toEqual([["g", "g"], 2]);
  });

  test("a lock that Redis grants too late does not block the next try", async () => {
    const { pay, redis } = await setUp({ timeout: 500 });
    await eventually(() => pay(Math.random())).toBe("paid");
    redis.cli("client", "pause", "60000", "write");
    expect(await pay("a")).toContain("Redis did not answer within 500 ms.");
    redis.cli("client", "unpause");
    await eventually(() => pay("a")).toBe("paid");
  });
});
