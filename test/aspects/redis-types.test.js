// Programs that type-checked against the `redisStore` of an earlier release.
import path from "node:path";
import { expect, test } from "vitest";
import { project, root } from "../support/project.js";

const IMPORTS = `
import { configure, redisStore, type CacheStore, type LockStore, type RedisClient } from "weftwork/aspects";
declare const client: RedisClient;`;

const LOCKS_ONLY = `
declare const own: LockStore;
const stores: ReturnType<typeof redisStore>[] = [own, { acquire: async () => true, release: async () => {} }];
configure({ store: stores[0] });
let store: LockStore = redisStore(client, { prefix: "locks:", timeout: 500 });
store = own;

redisStore({ status: "ready", call: async (command, ...args) => command + args.length });
redisStore({ isReady: true, sendCommand: async (args) => args.length });
export function ping(given: Parameters<typeof redisStore>[0]): Promise<unknown> | false {
  return "call" in given ? given.call("PING") : given.isReady && given.sendCommand(["PING"]);
}`;

const LOCKS_AND_CACHES = `
const store = redisStore(client);
configure({ store, stores: { main: store } });
export const both: Required<LockStore> & CacheStore = store;
export const counting: CacheStore = { ...store, drop: (cache, key) => store.drop(cache, key) };
await store.extend("key", "token", 1000);
await store.read("cache", "key").then(({ version }) => version.length);
// @ts-expect-error
store.reed;
// @ts-expect-error
redisStore({});

const named: ReturnType<typeof redisStore> = store;
configure({ store: named, stores: { main: named } });
await named.drop("cache");
redisStore({ isOpen: true, eval: async (script, { keys }) => script + keys.length });`;

const REAL_CLIENTS = `
import { Cluster, Redis } from "ioredis";
import oldestIoredis from "ioredis-oldest";
import * as nodeRedis from "redis";
import * as oldestNodeRedis from "redis-oldest";
declare const ioredis: [Redis, Cluster, oldestIoredis.default, oldestIoredis.Cluster];
export const clients: RedisClient[] = [
  ...ioredis,
  nodeRedis.createClient(),
  nodeRedis.createClientPool(),
  nodeRedis.createCluster({ rootNodes: [] }),
  nodeRedis.createSentinel({ name: "main", sentinelRootNodes: [] }),
  oldestNodeRedis.createClient(),
  oldestNodeRedis.createCluster({ rootNodes: [] }),
];`;

test("they still do, with real and hand-written clients", () => {
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "es2022", skipLibCheck: true };
  const files = {
    "tsconfig.json": { compilerOptions },
    "locks.ts": IMPORTS + LOCKS_ONLY,
    "caches.ts": IMPORTS + LOCKS_AND_CACHES,
    "clients.ts": IMPORTS + REAL_CLIENTS,
  };
  const scratch = project(files, { link: ["@types/node", "ioredis", "ioredis-oldest", "redis", "redis-oldest"] });
  const result = scratch.node(path.join(root, "node_modules/typescript/bin/tsc"));
  expect(result).toEqual({ status: 0, stdout: "", stderr: "" });
});
