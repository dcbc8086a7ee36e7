// `@Idempotent` on a real Redis, through both clients.
import Redis from "ioredis";
import { createClient } from "redis";
import { describe, expect, onTestFinished, test } from "vitest";
import { redisStore } from "weftwork/aspects";
import { eventually } from "../support/processes.js";
import { hasRedis, startRedis } from "../support/redis.js";
import { outcome, woven } from "./support.js";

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
  /** @Idempotent */ export function sync() {}`;
const DUPLICATE = expect.stringMatching(/^DuplicateCallError/);

describe.runIf(hasRedis).each([
  ["node-redis", "babel"],
  ["ioredis", "swc"],
])("%s, woven by %s", (name, compiler) => {
  async function setUp({ timeout = 20_000, keySecret } = {}) {
    const redis = await startRedis();
    const it = woven(compiler, SOURCE, { store: redisStore(await CLIENTS[name](redis.url), { timeout }), keySecret });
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

  test("a lock that Redis grants too late does not block the next try", async () => {
    const { pay, redis } = await setUp({ timeout: 500 });
    await eventually(() => pay(Math.random())).toBe("paid");
    redis.cli("client", "pause", "60000", "write");
    expect(await pay("a")).toContain("Redis did not answer within 500 ms.");
    redis.cli("client", "unpause");
    await eventually(() => pay("a")).toBe("paid");
  });
});
