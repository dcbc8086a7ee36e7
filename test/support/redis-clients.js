// The oldest Redis clients that the manual names, and the newest. Each is closed when the test ends.
import ioredis from "ioredis";
import oldestIoredis from "ioredis-oldest";
import * as nodeRedis from "redis";
import * as oldestNodeRedis from "redis-oldest";
import { onTestFinished } from "vitest";

const host = "127.0.0.1";
const ignore = () => {};

async function connectIoredis(client) {
  client.on("error", ignore);
  onTestFinished(() => client.disconnect());
  await new Promise((resolve) => client.once("ready", resolve));
  return client;
}

async function connectNodeRedis(client) {
  client.on("error", ignore);
  onTestFinished(() => (client.destroy ? client.destroy() : client.disconnect()));
  await client.connect();
  return client;
}

function ofIoredis(Redis) {
  return {
    hasKeyPrefix: true,
    client: ({ port }, options) => connectIoredis(new Redis({ host, port: Number(port), ...options })),
    cluster: ({ port }, options) => connectIoredis(new Redis.Cluster([{ host, port: Number(port) }], options)),
  };
}

function ofNodeRedis(library) {
  return {
    client: ({ url }, options) => connectNodeRedis(library.createClient({ url, ...options })),
    cluster: ({ url }, options) => connectNodeRedis(library.createCluster({ rootNodes: [{ url }], ...options })),
  };
}

/** Each function takes what `startRedis` gives, and the client's options. */
export const LIBRARIES = {
  "ioredis 5.0": ofIoredis(oldestIoredis),
  ioredis: ofIoredis(ioredis),
  "node-redis 4.6": ofNodeRedis(oldestNodeRedis),
  "node-redis": {
    ...ofNodeRedis(nodeRedis),
    hasKeyPrefix: true,
    pool: ({ url }, options) => connectNodeRedis(nodeRedis.createClientPool({ url, ...options })),
  },
};

/** So long that a busy machine does not reach it. */
export const PATIENT = { timeout: 20_000 };
export const MINUTE = 60_000;

export async function valueIn(store, key, cache = "prices") {
  const { value } = await store.read(cache, key);
  return value;
}

/** Starts a load as `@Cached` does, and gives the function that ends it. */
export async function startLoad(store, key, cache = "prices") {
  const { version } = await store.read(cache, key);
  return (value) => store.write(cache, key, value, MINUTE, version);
}

export async function load(store, key, value, cache = "prices") {
  const finish = await startLoad(store, key, cache);
  await finish(value);
}
