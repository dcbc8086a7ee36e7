// `examples/shop`, as real server processes.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { eventually, start } from "../support/processes.js";
import { COMPILERS, root } from "../support/project.js";
import { hasRedis, startRedis } from "../support/redis.js";

const ORDER = { id: "o1", product: "tea", quantity: 2, card: "4000111122223333" };

async function shop(compiler, REDIS_URL = "") {
  const args = [path.join(root, "dist/cli.js"), "run", "--compiler", compiler, "src/main.ts"];
  const server = start(process.execPath, args, {
    cwd: path.join(root, "examples/shop"),
    env: { PORT: "0", REDIS_URL },
  });
  const url = await server.url();
  const ask = async (route, role, body) => {
    const options = {
      method: body ? "POST" : "GET",
      headers: { authorization: `Bearer demo-${role}` },
      body: JSON.stringify(body),
    };
    const response = await fetch(url + route, options);
    return [response.status, await response.json()];
  };
  return { ...server, ask, order: (changes) => ask("/orders", "customer", { ...ORDER, ...changes }) };
}

test.each(COMPILERS)("it runs on the memory store, woven by %s", async (compiler) => {
  const { ask, order, output } = await shop(compiler);
  const placed = { id: "o1", total: 8, receipt: "receipt-2" };
  const stock = async () => (await ask("/products/tea"))[1].stock;
  expect([await stock(), await order(), await stock()]).toEqual([500, [201, placed], 498]);
  const refused = [
    order(),
    order({ quantity: 0 }),
    order({ id: "o2", card: "4000111122220000" }),
    order({ id: "o3", product: "car" }),
    ask("/orders", "staff", ORDER),
    ask("/orders", "customer"),
  ];
  expect((await Promise.all(refused)).map(([status]) => status)).toEqual([409, 400, 402, 404, 403, 403]);
  expect([await ask("/orders", "staff"), await stock()]).toEqual([[200, [placed]], 498]);
  expect((await ask("/metrics"))[1]).toMatchObject({
    "orders.calls Orders.place success": 1,
    "orders.calls Orders.place failure": 5,
    "orders.by_user Orders.place customer-1": 5,
  });
  await eventually(output).toContain("The card [redacted] cannot pay 8.");
  expect([output().includes('"card":"…3333"'), output().includes("40001111")]).toEqual([true, false]);
});

describe.runIf(hasRedis)("on Redis", () => {
  test("of 200 identical submits to two servers, exactly one runs", async () => {
    const redis = await startRedis();
    // One of each compiler, which must agree on the key.
    const servers = await Promise.all(COMPILERS.map((compiler) => shop(compiler, redis.url)));
    const answers = await Promise.all(Array.from({ length: 200 }, (_, n) => servers[n % 2].order()));
    expect(answers.map(([status]) => status).sort()).toEqual([201, ...Array(199).fill(409)]);
    const lists = await Promise.all(servers.map(({ ask }) => ask("/orders", "staff")));
    expect(lists.flatMap(([, orders]) => orders)).toHaveLength(1);

    await redis.down();
    const error = "Orders.place was refused, as its store cannot tell whether it is a repeat: Redis is not connected.";
    await eventually(() => servers[0].order({ id: "o2" })).toEqual([503, { error }]);
    await redis.up();
    await eventually(async () => (await servers[0].order({ id: "o2" }))[0]).toBe(201);
  });
});
