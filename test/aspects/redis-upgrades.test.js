// Today's `redisStore` on what earlier releases stored, and beside their servers.
import { randomUUID } from "node:crypto";
import { describe, expect, test } from "vitest";
import { configure, redisStore } from "weftwork/aspects";
import { LIBRARIES, MINUTE, PATIENT, load, startLoad, valueIn } from "../support/redis-clients.js";
import { hasRedis, startRedis } from "../support/redis.js";
import { outcome, woven } from "./support.js";

const SHOP = `
  /** @Idempotent({ name: "pay", key: "#{card}", seconds: 600 }) */
  export async function pay(card) { return "paid again"; }
  /** @Idempotent({ name: "order", key: "#{id}", replay: true, seconds: 600 }) */
  export async function order(id) { return "ordered again"; }
  /** @Cached({ name: "prices", store: "main", seconds: 600 }) */
  export async function price(id) { return "new price"; }`;

// What 34cbb4e wrote for pay("4000"), order("a") and price("tea"). The first lock is also what fd33d33 wrote.
const WORD = "81a7026e-0332-44f8-8729-d0ce833853b2";
const STORED = {
  "weftwork:idempotent:v1:af9a159484a755b7143361804acfdd0d0326e0e98168492a3fc764187417de75":
    "73284122-081f-4b6e-ae8b-62277f6ca0a6",
  "weftwork:idempotent:v1:b22c0bc336ffac1c59258a67f8501f68363cc8d6d2b56cb4852d48f4f3304456":
    "9c51ce59-9057-42bd-bb2f-164718776f47",
  "weftwork:idempotent:replay:v1:b22c0bc336ffac1c59258a67f8501f68363cc8d6d2b56cb4852d48f4f3304456":
    '{"fingerprint":"ae0849483bf8623927aea8c4f5f86bc792b946158f143de0383cc75bd0f10b16","result":{"at":{"$":["Date","5"]},"by":"old"}}',
  "weftwork:cache:v1:{prices}:4c7864d017e84a5bfd0a9bd5efc1a622aa927bfa0470c4b42cff3be80dace987": `${WORD}["shop.js price","old price"]`,
};

/** The cache of a server of 34cbb4e, with its scripts and its way to send them through ioredis. */
function releasedStore(client) {
  const WORDS = `redis.call("HSETNX", KEYS[1], "all", ARGV[1]) redis.call("HSETNX", KEYS[1], "any", ARGV[1])
    local all, any = unpack(redis.call("HMGET", KEYS[1], "all", "any"))`;
  const READ = ` local text = redis.call("GET", KEYS[2]) or ""
    return { any, text:sub(1, #all) == all and text:sub(#all + 1) or "" }`;
  const WRITE = ` if ARGV[4] == "" or ARGV[4] == any then redis.call("SET", KEYS[2], all .. ARGV[2], "PX", ARGV[3]) end`;
  const DROP = `redis.call("HSET", KEYS[1], "any", ARGV[1])
    if KEYS[2] then redis.call("DEL", KEYS[2]) else redis.call("HSET", KEYS[1], "all", ARGV[1]) end`;
  function run(script, cache, key, ...args) {
    const hash = `weftwork:cache:v1:{${cache}}`;
    const keys = key === undefined ? [hash] : [hash, `${hash}:${key}`];
    return client.call("EVAL", script, String(keys.length), ...keys, randomUUID(), ...args);
  }
  return {
    async read(cache, key) {
      const [version, text] = await run(WORDS + READ, cache, key);
      return { version, value: text ? JSON.parse(text) : undefined };
    },
    write: (cache, key, value, milliseconds, version = "") =>
      run(WORDS + WRITE, cache, key, JSON.stringify(value), String(milliseconds), version),
    drop: (cache, key) => run(DROP, cache, key),
  };
}

describe.runIf(hasRedis)("what an earlier release stored", () => {
  const shop = woven("babel", SHOP, {}, { filename: "shop.js", config: { aspects: ["weftwork/aspects"] } });
  const DUPLICATE = expect.stringMatching(/^DuplicateCallError/);

  async function repeatCalls(name, keyPrefix, storedPrefix) {
    const redis = await startRedis();
    for (const [key, value] of Object.entries(STORED)) redis.cli("set", storedPrefix + key, value, "ex", "600");
    redis.cli("hset", `${storedPrefix}weftwork:cache:v1:{prices}`, "all", WORD, "any", WORD);
    const store = redisStore(await LIBRARIES[name].client(redis, { keyPrefix }), PATIENT);
    configure({ store, stores: { main: store }, keySecret: "pepper" });
    return [await outcome(() => shop.pay("4000")), await outcome(() => shop.order("a")), await shop.price("tea")];
  }

  test.each([...Object.keys(LIBRARIES).map((name) => [name, ""]), ["ioredis", "live:"], ["node-redis", "live:"]])(
    "is found by %s with the keyPrefix %j",
    async (name, keyPrefix) => {
      const answers = await repeatCalls(name, keyPrefix, keyPrefix);
      expect(answers).toEqual([DUPLICATE, { at: new Date(5), by: "old" }, "old price"]);
    },
  );

  test.each(["ioredis 5.0", "ioredis", "node-redis"])(
    "without the keyPrefix stops a repeat through %s, but gives no result",
    async (name) => {
      const answers = await repeatCalls(name, "live:", "");
      expect(answers).toEqual([DUPLICATE, expect.stringContaining("whose result could not be kept"), "new price"]);
    },
  );
});

describe.runIf(hasRedis).each([
  ["ioredis", ""],
  ["ioredis", "live:"],
  ["ioredis 5.0", "live:"],
])("beside a server of 34cbb4e, on %s with the keyPrefix %j", (name, keyPrefix) => {
  test("an eviction by either holds for both, for entries and for running loads", async () => {
    const redis = await startRedis();
    const client = await LIBRARIES[name].client(redis, { keyPrefix });
    const servers = { released: releasedStore(client), today: redisStore(client, PATIENT) };
    for (const [who, evicting] of Object.entries(servers)) {
      for (const key of ["a", undefined]) {
        for (const [whose, store] of Object.entries(servers)) {
          const step = `${who} drops ${key ?? "all"} for ${whose}`;
          await load(store, "a", "old");
          expect(await valueIn(store, "a"), step).toBe("old");
          const finish = await startLoad(store, "a");
          await evicting.drop("prices", key);
          expect(await valueIn(store, "a"), step).toBe(undefined);
          await finish("stale");
          expect(await valueIn(store, "a"), step).toBe(undefined);

          // A later drop of another key must not hide the first.
          const finishLater = await startLoad(store, "a");
          await evicting.drop("prices", key);
          await servers.today.drop("prices", "b");
          await finishLater("stale");
          expect(await valueIn(store, "a"), step).toBe(undefined);
        }
      }
    }
  });
});

test.runIf(hasRedis)("once the old servers are gone, an eviction disturbs no other key or prefix", async () => {
  const redis = await startRedis();
  const connect = (keyPrefix) => LIBRARIES["ioredis 5.0"].client(redis, { keyPrefix });
  await releasedStore(await connect("live:")).write("prices", "a", "old", MINUTE);
  const live = redisStore(await connect("live:"), PATIENT);
  const staging = redisStore(await connect("staging:"), PATIENT);
  const finish = await startLoad(live, "a");
  await live.drop("prices", "b");
  await staging.drop("prices");
  await finish("live");
  await staging.drop("prices", "a");
  expect([await valueIn(live, "a"), await valueIn(staging, "a")]).toEqual(["live", undefined]);
});
