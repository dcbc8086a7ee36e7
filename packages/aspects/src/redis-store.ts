// Locks in Redis, for `@Idempotent` across servers.
import type { LockStore } from "./types.js";

/** A client of ioredis, or of node-redis. */
export type RedisClient =
  | { call(command: string, ...args: string[]): Promise<unknown>; status: string }
  | { sendCommand(args: string[]): Promise<unknown>; isReady: boolean };

export interface RedisStoreOptions {
  /** Keys are this and `v1:` and a hash. The default is `weftwork:idempotent:`. */
  prefix?: string;
  /** How many milliseconds to wait for an answer. The default is 1,000. */
  timeout?: number;
}

/** Changing how a key is made changes this, so that servers of two releases cannot mistake each other's keys. */
const FORMAT = "v1";
const RELEASE = 'if redis.call("GET", KEYS[1]) == ARGV[1] then return redis.call("DEL", KEYS[1]) end return 0';

export function redisStore(
  client: RedisClient,
  { prefix = "weftwork:idempotent:", timeout = 1000 }: RedisStoreOptions = {},
): LockStore {
  const send = async (command: string, ...args: string[]): Promise<unknown> => {
    // Both clients would queue the command until Redis is back. ioredis is also not ready while it first connects.
    const isDown = "call" in client ? ["reconnecting", "close", "end"].includes(client.status) : !client.isReady;
    if (isDown) throw new Error("Redis is not connected.");
    return "call" in client ? client.call(command, ...args) : client.sendCommand([command, ...args]);
  };
  const inTime = (answer: Promise<unknown>): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`Redis did not answer within ${timeout} ms.`)), timeout);
      answer.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  const free = (key: string, token: string): Promise<unknown> =>
    send("EVAL", RELEASE, "1", `${prefix}${FORMAT}:${key}`, token);

  return {
    async acquire(key, token, milliseconds) {
      const answer = send("SET", `${prefix}${FORMAT}:${key}`, token, "NX", "PX", String(milliseconds));
      try {
        return (await inTime(answer)) !== null;
      } catch (error) {
        // The command may still arrive. Its call has been refused, so its lock must not block the next try.
        answer.then(() => free(key, token)).catch(() => {});
        throw error;
      }
    },
    release: async (key, token) => void (await inTime(free(key, token))),
  };
}
