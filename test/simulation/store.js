// A store for locks and caches that keeps the promises of `redisStore`. A command takes effect, and its reply may be lost.
import { sleep } from "./clocks.js";
import { Fault } from "./database.js";

export async function delayOrLose(world, answer) {
  const fault = world.nextFault("replies");
  await sleep(fault === "slow" ? 30 : 1);
  if (fault === "lost") throw new Fault("The reply is lost.");
  return answer;
}

/** Nothing in it expires, as no run lasts as long as a lock or an entry. */
export function modelStore(world) {
  const locks = new Map();
  const records = new Map();
  const entries = new Map();
  const drops = new Map();
  const versionOf = (cache, key) => `${drops.get(cache)} ${drops.get(`${cache} ${key}`)}`;
  const command =
    (step) =>
    async (...args) => {
      await sleep(1);
      return delayOrLose(world, step(...args));
    };
  const release = (key, token) => locks.get(key) === token && locks.delete(key);
  const acquire = command(
    (key, token) => (!locks.has(key) || world.sabotage === "locks") && Boolean(locks.set(key, token)),
  );

  return {
    acquire: (key, token) =>
      acquire(key, token).catch((error) => {
        release(key, token);
        throw error;
      }),
    release: command(release),
    extend: command((key, token) => locks.get(key) === token),
    remember: command((key, value) => records.set(key, structuredClone(value))),
    recall: command((key) => records.get(key)),
    read: command((cache, key) => ({ version: versionOf(cache, key), value: entries.get(`${cache} ${key}`) })),
    write: command((cache, key, value, _, version) => {
      if (version === undefined || version === versionOf(cache, key))
        entries.set(`${cache} ${key}`, structuredClone(value));
    }),
    drop: command((cache, key) => {
      if (world.sabotage === "evictions") return;
      const dropped = key === undefined ? cache : `${cache} ${key}`;
      drops.set(dropped, world.tick());
      for (const name of entries.keys()) if (name === dropped || name.startsWith(`${dropped} `)) entries.delete(name);
    }),
  };
}
