// Locks and caches in Redis, for several servers.
import type { CacheStore, LockStore } from "../types.js";
import { evaluate, inTime, isDown, type RedisClient } from "./client.js";
import { fromText, toText } from "./values.js";

export type { RedisClient };

export interface RedisStoreOptions {
  /** All keys start with it. The default is `weftwork:idempotent:` for locks, and `weftwork:` for caches. */
  prefix?: string;
  /** How many milliseconds to wait for an answer. The default is 1,000. */
  timeout?: number;
}

// Changing how a key or a value is made changes its format, so that servers of two releases cannot mistake each other's.
const FORMATS = { lock: "v1", replay: "replay:v1", cache: "cache:v1" };
/** How long to wait before trying again to free a lock, in milliseconds. */
const PAUSE = 100;

/** It is also granted where the first token holds it already, as after a command that was sent twice, or another of them. */
const ACQUIRE = `local held = redis.call("GET", KEYS[1])
for n = 2, #ARGV do
  if not held or held == ARGV[n] then redis.call("SET", KEYS[1], ARGV[2], "PX", ARGV[1]) return 1 end
end return 0`;
// Scripts are joined where they are used. Up here, a bundler would not drop them.
const IF_HELD = 'if redis.call("GET", KEYS[1]) ~= ARGV[1] then return 0 end';
const RELEASE = ' return redis.call("DEL", KEYS[1])';
const EXTEND = ' return redis.call("PEXPIRE", KEYS[1], ARGV[2])';

// A cache has a hash of two random words. An entry counts while it starts with `all`, and `any` changes with each eviction.
const WORDS = `redis.call("HSETNX", KEYS[1], "all", ARGV[1]) redis.call("HSETNX", KEYS[1], "any", ARGV[1])
local all, any = unpack(redis.call("HMGET", KEYS[1], "all", "any"))`;
const READ = ` local text = redis.call("GET", KEYS[2]) or ""
return { any, text:sub(1, #all) == all and text:sub(#all + 1) or "" }`;
const WRITE = ` if ARGV[4] == "" or ARGV[4] == any then redis.call("SET", KEYS[2], all .. ARGV[2], "PX", ARGV[3]) end`;
const DROP = `redis.call("HSET", KEYS[1], "any", ARGV[1])
if KEYS[2] then redis.call("DEL", KEYS[2]) else redis.call("HSET", KEYS[1], "all", ARGV[1]) end`;

export function redisStore(client: RedisClient, options: RedisStoreOptions = {}): Required<LockStore> & CacheStore {
  const { prefix = "weftwork:idempotent:", timeout = 1000 } = options;
  const run = (script: string, keys: string[], ...args: string[]): Promise<unknown> =>
    inTime(evaluate(client, script, keys, args), timeout);
  const lockKey = (key: string): string[] => [`${prefix}${FORMATS.lock}:${key}`];
  const replayKey = (key: string): string[] => [`${prefix}${FORMATS.replay}:${key}`];
  /** The braces keep a cache on one node of a cluster. */
  const cacheKeys = (cache: string, key?: string): string[] => {
    const own = `${options.prefix ?? "weftwork:"}${FORMATS.cache}:{${encodeURIComponent(cache)}}`;
    return key === undefined ? [own] : [own, `${own}:${key}`];
  };

  /** By key: the tokens of locks that Redis may hold for a call that does not run. */
  const orphans = new Map<string, Set<string>>();
  const abandon = async (key: string, token: string, sent: Promise<unknown>, milliseconds: number): Promise<void> => {
    orphans.set(key, (orphans.get(key) ?? new Set<string>()).add(token));
    await sent.catch(() => {});
    const free = (): Promise<boolean> =>
      run(IF_HELD + RELEASE, lockKey(key), token).then(
        () => true,
        () => false,
      );
    for (const end = Date.now() + milliseconds; !(await free()) && Date.now() < end;)
      await new Promise((resolve) => (setTimeout(resolve, PAUSE) as { unref?(): void }).unref?.());
    const tokens = orphans.get(key);
    if (tokens?.delete(token) && tokens.size === 0) orphans.delete(key);
  };

  return {
    async acquire(key, token, milliseconds) {
      const isSent = !isDown(client);
      const answer = evaluate(client, ACQUIRE, lockKey(key), [
        String(milliseconds),
        token,
        ...(orphans.get(key) ?? []),
      ]);
      try {
        return Number(await inTime(answer, timeout)) === 1;
      } catch (error) {
        // The command may have arrived, or still do so. Its call is refused, so its lock must not block the next try.
        if (isSent) void abandon(key, token, answer, milliseconds);
        throw error;
      }
    },
    async release(key, token) {
      const answer = run(IF_HELD + RELEASE, lockKey(key), token);
      answer.catch(() => abandon(key, token, answer, 600 * PAUSE));
      await answer;
    },
    extend: async (key, token, milliseconds) =>
      Number(await run(IF_HELD + EXTEND, lockKey(key), token, String(milliseconds))) === 1,
    async remember(key, value, milliseconds) {
      await run(
        'redis.call("SET", KEYS[1], ARGV[1], "PX", ARGV[2])',
        replayKey(key),
        toText(value),
        String(milliseconds),
      );
    },
    async recall(key) {
      const text = await run('return redis.call("GET", KEYS[1])', replayKey(key));
      return text ? fromText(String(text)) : undefined;
    },
    async read(cache, key) {
      const [version = "", text] = (
        (await run(WORDS + READ, cacheKeys(cache, key), crypto.randomUUID())) as unknown[]
      ).map(String);
      return { version, value: text ? fromText(text) : undefined };
    },
    async write(cache, key, value, milliseconds, version = "") {
      await run(
        WORDS + WRITE,
        cacheKeys(cache, key),
        crypto.randomUUID(),
        toText(value),
        String(milliseconds),
        version,
      );
    },
    drop: async (cache, key) => void (await run(DROP, cacheKeys(cache, key), crypto.randomUUID())),
  };
}
