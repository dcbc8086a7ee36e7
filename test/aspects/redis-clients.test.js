// `redisStore` through each kind of client: old and new, with a `keyPrefix`, on a cluster, and written by hand.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { redisStore } from "weftwork/aspects";
import { eventually } from "../support/processes.js";
import { project } from "../support/project.js";
import { LIBRARIES, MINUTE, PATIENT, load, valueIn } from "../support/redis-clients.js";
import { freePort, hasRedis, startRedis } from "../support/redis.js";

/** Runs each script once, and expects no trace of any other program. */
async function useAll(store, key, value) {
  expect(await store.recall(key)).toBe(undefined);
  expect(await store.acquire(key, "first", MINUTE)).toBe(true);
  expect(await store.acquire(key, "second", MINUTE)).toBe(false);
  await store.release(key, "first");
  expect(await store.acquire(key, "third", MINUTE)).toBe(true);
  expect(await store.extend(key, "third", MINUTE)).toBe(true);
  await store.remember(key, { fingerprint: "f", result: value }, MINUTE);

  expect(await valueIn(store, key, key)).toBe(undefined);
  await load(store, key, "loaded", key);
  expect(await valueIn(store, key, key)).toBe("loaded");
  await store.drop(key, key);
  expect(await valueIn(store, key, key)).toBe(undefined);
  await store.drop(key);
  await store.write(key, key, value, MINUTE);
}

/** Programs that use the same keys at the same time, each with a client of its own. */
async function expectApart(connect, optionsOfEach, keys) {
  const programs = [];
  for (const options of optionsOfEach) {
    const store = redisStore(await connect(options), PATIENT);
    await Promise.all(keys.map((key) => useAll(store, key, options)));
    programs.push({ store, options });
  }
  for (const { store, options } of programs) {
    for (const key of keys) {
      expect(await valueIn(store, key, key)).toEqual(options);
      expect(await store.recall(key)).toEqual({ fingerprint: "f", result: options });
    }
  }
}

async function startCluster() {
  const { folder } = project();
  const nodes = [];
  for (const slots of ["0 8191", "8192 16383"]) {
    const bus = String(await freePort());
    const options = { enabled: "yes", port: bus, "announce-ip": "127.0.0.1", "config-file": path.join(folder, bus) };
    const node = await startRedis(...Object.entries(options).flatMap(([name, value]) => [`--cluster-${name}`, value]));
    node.cli("cluster", "addslotsrange", ...slots.split(" "));
    for (const other of nodes) other.cli("cluster", "meet", "127.0.0.1", node.port, bus);
    nodes.push(node);
  }
  for (const node of nodes) await eventually(() => node.cli("cluster", "info")).toContain("cluster_state:ok");
  return nodes;
}

describe.runIf(hasRedis)("on a real Redis", () => {
  test.each(Object.keys(LIBRARIES))("%s keeps programs apart by its keyPrefix, if it has one", async (name) => {
    const redis = await startRedis();
    const { client, pool, hasKeyPrefix } = LIBRARIES[name];
    const prefixed = hasKeyPrefix ? [{ keyPrefix: "staging:" }, { keyPrefix: "live:" }] : [];
    for (const connect of [client, pool].filter(Boolean)) {
      redis.cli("flushall");
      await expectApart((options) => connect(redis, options), [{}, ...prefixed], ["a"]);
      redis.cli("flushall");
      await expectApart((options) => connect(redis, options), [...prefixed, {}], ["a"]);
    }
  });

  test.each(["ioredis 5.0", "ioredis", "node-redis"])("%s works for a user confined to its keyPrefix", async (name) => {
    const redis = await startRedis();
    redis.cli("acl", "setuser", "live", "on", ">secret", "~live:*", "+@all");
    const client = await LIBRARIES[name].client(redis, { username: "live", password: "secret", keyPrefix: "live:" });
    await useAll(redisStore(client, PATIENT), "a", 1);
    expect(redis.cli("keys", "*")).toMatch(/^(live:weftwork:.*\n?)+$/);
  });

  test("each cluster sends each script straight to its node, and heeds an unprefixed lock on any node", async () => {
    const nodes = await startCluster();
    const keys = ["a", "b", "c", "d", "{e}", "}f{"];
    for (const [name, { cluster, hasKeyPrefix }] of Object.entries(LIBRARIES)) {
      const prefixes = hasKeyPrefix ? ["live:", "{live}:", "li{ve:"] : [];
      const optionsOfEach = [{}, ...prefixes.map((keyPrefix) => ({ keyPrefix }))];
      if (name.startsWith("ioredis")) optionsOfEach.push({ keyPrefix: "piped:", enableAutoPipelining: true });
      for (const node of nodes) node.cli("flushall");
      await expectApart((options) => cluster(nodes[0], options), optionsOfEach, keys);
      for (const node of nodes) {
        expect(node.cli("dbsize"), name).not.toBe("0");
        expect(node.cli("info", "errorstats"), name).not.toMatch(/MOVED|CROSSSLOT/);
      }
    }

    const locked = ["w", "x", "y", "z"];
    for (const key of locked) nodes[0].cli("-c", "set", `weftwork:idempotent:v1:${key}`, "token");
    for (const node of nodes) expect(node.cli("keys", "weftwork:idempotent:v1:[w-z]")).not.toBe("");
    for (const name of ["ioredis 5.0", "ioredis"]) {
      for (const keyPrefix of ["live:", "{live}:"]) {
        const store = redisStore(await LIBRARIES[name].cluster(nodes[0], { keyPrefix }), PATIENT);
        for (const key of locked) expect(await store.acquire(key, "new", MINUTE)).toBe(false);
      }
    }
  });
});

describe("a mock that knows only SET and how to free a lock", () => {
  function mock() {
    const locks = new Map();
    return async (command, ...args) => {
      if (command === "SET") {
        const [key, token] = args;
        if (locks.has(key)) return null;
        locks.set(key, token);
        return "OK";
      }
      if (command !== "EVAL") throw new Error(`Unknown command ${command}`);
      const [key, token] = args.slice(2);
      return locks.get(key) === token ? Number(locks.delete(key)) : 0;
    };
  }

  test.each([
    ["call", (answer) => ({ status: "ready", call: answer })],
    ["sendCommand", (answer) => ({ isReady: true, sendCommand: (words) => answer(...words) })],
    ["sendCommand beside eval", (answer) => ({ isReady: true, sendCommand: (words) => answer(...words), eval() {} })],
  ])("holds locks through %s", async (_, clientOf) => {
    const store = redisStore(clientOf(mock()), PATIENT);
    expect(await store.acquire("a", "first", MINUTE)).toBe(true);
    await store.release("a", "second");
    expect(await store.acquire("a", "second", MINUTE)).toBe(false);
    await store.release("a", "first");
    expect(await store.acquire("a", "third", MINUTE)).toBe(true);
  });
});
