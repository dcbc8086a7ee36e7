// `redisStore` where commands race, and where they are lost, late or sent twice.
import { describe, expect, test } from "vitest";
import { redisStore } from "weftwork/aspects";
import { eventually } from "../support/processes.js";
import { project } from "../support/project.js";
import { LIBRARIES, MINUTE, PATIENT, load, startLoad, valueIn } from "../support/redis-clients.js";
import { hasRedis, startRedis } from "../support/redis.js";
import { deferred } from "./support.js";

const lose = () => Promise.reject(new Error("lost"));

/** `store` sends each command through the next of `faults`, which gets the function that delivers it. `other` is another server. */
async function setUp(options = PATIENT) {
  const redis = await startRedis();
  const real = await LIBRARIES.ioredis.client(redis);
  const faults = [];
  const client = {
    status: "ready",
    call(...words) {
      const deliver = () => real.call(...words);
      return faults.length > 0 ? faults.shift()(deliver) : deliver();
    },
  };
  return { redis, real, client, faults, store: redisStore(client, options), other: redisStore(real, PATIENT) };
}

describe.runIf(hasRedis)("a load", () => {
  test("is written whatever happens to other keys", async () => {
    const { store, other } = await setUp();
    const before = await store.read("prices", "a");
    await other.drop("prices", "b");
    await other.write("prices", "c", 1, MINUTE);
    await other.drop("users");
    await store.write("prices", "a", "fresh", MINUTE, before.version);
    expect(await other.read("prices", "a")).toEqual({ version: before.version, value: "fresh" });
  });

  test("is never written after a change of its key, whichever keys Redis loses", async () => {
    const { store, other, real } = await setUp();
    const changes = [
      () => other.drop("prices", "a"),
      () => other.drop("prices"),
      () => other.write("prices", "a", "put", MINUTE),
    ];
    for (const change of changes) {
      for (const lost of ["nothing", "*}", "*.version:*", "*"]) {
        const finish = await startLoad(store, "a");
        await change();
        for (const key of await real.keys(lost)) await real.del(key);
        await other.read("prices", "a");
        await finish("stale");
        expect(await valueIn(other, "a"), `${change}, ${lost}`).not.toBe("stale");
      }
    }
  });

  test("that starts during an unversioned write does not replace it", async () => {
    const { store, other, faults } = await setUp();
    let finish;
    faults.push(async (deliver) => {
      const answer = await deliver();
      finish = await startLoad(other, "a");
      return answer;
    });
    await store.write("prices", "a", "put", MINUTE);
    await finish("loaded");
    expect(await valueIn(other, "a")).toBe("put");
  });

  test("leaves only one key for its cache that does not expire", async () => {
    const { store, real, faults } = await setUp();
    await store.read("prices", "a");
    await load(store, "b", 1);
    await store.drop("prices", "c");
    await store.write("prices", "d", 1, MINUTE);
    faults.push((deliver) => deliver(), lose);
    await expect(store.write("prices", "e", 1, MINUTE)).rejects.toThrow("lost");
    const lasting = [];
    for (const key of await real.keys("*")) if ((await real.ttl(key)) < 0) lasting.push([key, await real.hlen(key)]);
    expect(lasting).toEqual([["weftwork:cache:v1:{prices}", 4]]);
  });
});

describe.runIf(hasRedis)("a command that is sent twice", () => {
  const twice = (between) => async (deliver) => {
    await deliver();
    await between();
    return deliver();
  };

  test("as a read, brings no version back", async () => {
    const { store, other, faults } = await setUp();
    let finish;
    faults.push(
      twice(async () => {
        finish = await startLoad(other, "a");
        await other.drop("prices", "a");
      }),
    );
    await store.read("prices", "a");
    await finish("stale");
    expect(await valueIn(other, "a")).toBe(undefined);
  });

  test("as a drop, brings no entry back", async () => {
    const { store, other, faults } = await setUp();
    faults.push(
      twice(async () => {
        await load(other, "a", "stale");
        await other.drop("prices");
      }),
    );
    await store.drop("prices");
    expect(await valueIn(other, "a")).toBe(undefined);
  });

  test.each([0, 1])("as step %i of a write, undoes no drop", async (step) => {
    const { store, other, faults } = await setUp();
    if (step === 1) faults.push((deliver) => deliver());
    faults.push(twice(() => other.drop("prices", "a")));
    await store.write("prices", "a", "stale", MINUTE);
    expect(await valueIn(other, "a")).toBe(undefined);
  });
});

describe.runIf(hasRedis)("a command that is late", () => {
  test.each([0, 1])("as step %i of a write, does not overtake a later drop", async (step) => {
    const { store, other, faults } = await setUp();
    if (step === 1) faults.push((deliver) => deliver());
    const sent = deferred();
    const arrival = deferred();
    faults.push((deliver) => {
      sent.resolve();
      return arrival.then(deliver);
    });
    const writing = store.write("prices", "a", "stale", MINUTE);
    await sent;
    await store.drop("prices", "a");
    arrival.resolve();
    await writing;
    expect(await valueIn(other, "a")).toBe(undefined);
  });

  test("as an acquire, leaves no lock, although the release has overtaken it", async () => {
    const { store, other, faults } = await setUp({ timeout: 50 });
    const freed = deferred();
    const taken = deferred();
    faults.push((deliver) => freed.then(deliver).finally(taken.resolve));
    faults.push((deliver) => deliver().finally(freed.resolve));
    await expect(store.acquire("a", "first", 10 * MINUTE)).rejects.toThrow("Redis did not answer within 50 ms.");
    await taken;
    await eventually(() => other.acquire("a", "second", MINUTE)).toBe(true);
  });
});

describe.runIf(hasRedis)("a command that is lost", () => {
  const changes = {
    "a drop": (store) => store.drop("prices", "a"),
    "a drop of all": (store) => store.drop("prices"),
    "an unversioned write": (store) => store.write("prices", "a", "put", MINUTE),
  };

  test.each(Object.keys(changes))("as %s, evicts for all servers once Redis is back", async (name) => {
    const { store, other, faults } = await setUp();
    await load(other, "a", "stale");
    faults.push(lose, lose);
    await expect(changes[name](store)).rejects.toThrow("lost");
    await eventually(() => valueIn(other, "a")).toBe(undefined);
  });

  test.each(Object.keys(changes))("as %s, lets its own store neither serve nor write what is stale", async (name) => {
    const { store, other, faults } = await setUp();
    await load(other, "a", "stale");
    faults.push(lose, lose);
    await expect(changes[name](store)).rejects.toThrow("lost");
    await expect(store.read("prices", "a")).rejects.toThrow("lost");
    expect(await valueIn(store, "a")).toBe(undefined);

    const finish = await startLoad(store, "a");
    faults.push(lose);
    await expect(changes[name](store)).rejects.toThrow("lost");
    await finish("stale");
    expect(await valueIn(other, "a")).toBe(undefined);
  });

  test("as one of very many drops, becomes a drop of the whole cache", async () => {
    const { store, other, client } = await setUp();
    await load(other, "a", "kept");
    client.status = "reconnecting";
    await Promise.allSettled(Array.from({ length: 10_001 }, (_, key) => store.drop("prices", String(key))));
    client.status = "ready";
    expect(await valueIn(store, "a")).toBe(undefined);
  });

  test("as an acquire's reply that never comes, or as a release, frees the lock for all servers", async () => {
    const { store, other, faults } = await setUp({ timeout: 50 });
    faults.push((deliver) => deliver().then(() => new Promise(() => {})));
    await expect(store.acquire("a", "first", 10 * MINUTE)).rejects.toThrow("Redis did not answer");
    await eventually(() => other.acquire("a", "second", 10 * MINUTE)).toBe(true);
    faults.push(lose, lose);
    await expect(store.release("a", "second")).rejects.toThrow("lost");
    await eventually(() => other.acquire("a", "third", MINUTE)).toBe(true);
  });
});

test("what is tried again lets the process exit, with no unhandled rejection", () => {
  const main = `
    import { redisStore } from "weftwork/aspects";
    for (const later of [() => new Promise(() => {}), () => Promise.reject(new Error("lost"))]) {
      let isFirst = true;
      const call = () => (isFirst ? Promise.reject(new Error("lost")) : later());
      const store = redisStore({ status: "ready", call }, { timeout: 3_600_000 });
      const steps = [store.drop("c", "a"), store.write("c", "b", 1, 1000), store.acquire("a", "t", 1e7), store.release("b", "t")];
      isFirst = false;
      console.log((await Promise.allSettled(steps)).map(({ status }) => status).join());
    }
    await new Promise((resolve) => setTimeout(resolve, 300));`;
  const stdout = "rejected,rejected,rejected,rejected\n".repeat(2);
  expect(project({ "main.js": main }).node("main.js")).toEqual({ status: 0, stdout, stderr: "" });
});
