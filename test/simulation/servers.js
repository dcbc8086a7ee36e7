// Real PostgreSQL and Redis, in place of the models. The faults are the same.
import Redis from "ioredis";
import pg from "pg";
import { delayOrLose } from "./store.js";

const LATEST = `SELECT id FROM writes WHERE name = $1 ORDER BY position DESC NULLS FIRST, id DESC LIMIT 1`;

export async function connectServers({ postgres, redis }, { redisStore }) {
  const pool = new pg.Pool({ connectionString: postgres, max: 20 });
  await pool.query("CREATE TABLE IF NOT EXISTS writes (id integer, name text, position integer)");
  const client = new Redis(redis);
  await client.ping();

  const engine = {
    clear: () => pool.query("DELETE FROM writes"),
    committed: async () => (await pool.query("SELECT id FROM writes ORDER BY id")).rows.map(({ id }) => id),
    async connect() {
      const session = await pool.connect();
      return {
        begin: () => session.query("BEGIN"),
        insert: ({ id, row }) => session.query("INSERT INTO writes VALUES ($1, $2)", [id, row]),
        select: async (row) => (await session.query(LATEST, [row])).rows[0]?.id,
        async commit(positions) {
          for (const pair of positions) await session.query("UPDATE writes SET position = $2 WHERE id = $1", pair);
          await session.query("COMMIT");
        },
        rollback: () => session.query("ROLLBACK"),
        release: () => session.release(),
      };
    },
  };

  const storeFor = (world) => {
    const lossy = (_, key) => {
      const member = client[key];
      if (key !== "call" && key !== "eval") return typeof member === "function" ? member.bind(client) : member;
      return async (...args) => delayOrLose(world, await member.apply(client, args));
    };
    return redisStore(new Proxy(client, { get: lossy }), { timeout: 30_000 });
  };

  return { engine, storeFor, close: () => Promise.all([pool.end(), client.quit()]) };
}
