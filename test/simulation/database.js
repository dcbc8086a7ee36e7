// A database behind a pool, and the record of what became of each write. As with pg, a connection runs its statements
// in order, and one that is used after its transaction has ended runs them in whatever it is doing by then.
import { AsyncLocalStorage } from "node:async_hooks";
import { sleep } from "./clocks.js";

/** How long a caller waits for a connection, in milliseconds. */
export const POOL_TIMEOUT = 3000;

/** An error that the simulation injects. */
export class Fault extends Error {
  name = "Fault";
}

/** Runs its steps one after another. */
function queue() {
  let last = Promise.resolve();
  return (step) => {
    const result = last.then(step);
    last = result.catch(() => {});
    return result;
  };
}

/** A write has an `order` from the moment that others can see it. */
export const modelEngine = {
  clear() {},
  connect: async () => ({
    begin: () => sleep(1),
    insert: () => sleep(1),
    async select(row, writes, transaction) {
      await sleep(1);
      const ofRow = writes.filter((write) => write.row === row);
      const own = transaction && ofRow.findLast((write) => write.transaction === transaction);
      const visible = ofRow.filter(({ order }) => order).sort((first, second) => first.order - second.order);
      return (own ?? visible.at(-1))?.id;
    },
    commit: () => sleep(1),
    rollback: () => sleep(1),
    release() {},
  }),
};

export class Database {
  writes = [];
  transactions = [];
  /** The transaction that the running code was called in, by the database's own account. */
  #current = new AsyncLocalStorage();
  #idle = [];
  #waiting = new Set();
  #opened = 0;
  #published = 0;
  /** Commits take turns, so that their order is known. */
  #publishing = queue();

  constructor(world, engine) {
    this.world = world;
    this.engine = engine;
  }

  get current() {
    return this.#current.getStore();
  }

  get isIdle() {
    return this.#idle.length === this.#opened;
  }

  /** For statements outside any transaction. */
  pool = {
    write: (execution, row) => this.#withConnection((connection) => connection.write(execution, row)),
    read: (row) => this.#withConnection((connection) => connection.read(row)),
  };

  /** The manager. After a conflict it runs `work` again, as CockroachDB's clients do. */
  manager = (work) =>
    this.#withConnection(async (connection) => {
      for (;;) {
        const transaction = { state: "open", beganAt: this.world.tick() };
        this.transactions.push(transaction);
        await connection.begin(transaction);
        try {
          await this.#current.run(transaction, () => work(connection));
          if (await connection.commit(transaction)) return;
        } catch (error) {
          if (this.world.sabotage === "commits") await connection.commit(transaction);
          else await connection.rollback(transaction, error);
          throw error;
        }
      }
    });

  close() {
    this.#current.disable();
    for (const connection of this.#idle) connection.release();
  }

  async #withConnection(use) {
    const connection = await this.#connect();
    try {
      return await use(connection);
    } finally {
      const [next] = this.#waiting;
      if (next) next(connection);
      else this.#idle.push(connection);
    }
  }

  async #connect() {
    if (this.#idle.length > 0) return this.#idle.pop();
    if (this.#opened < this.world.scenario.poolSize) {
      this.#opened++;
      return this.#connection(await this.engine.connect());
    }
    this.world.count("waits for the pool");
    return new Promise((resolve, reject) => {
      const give = (connection) => {
        this.#waiting.delete(give);
        clearTimeout(timer);
        this.world.tick();
        if (connection) resolve(connection);
        else reject(new Fault("The pool is full."));
      };
      const timer = setTimeout(give, POOL_TIMEOUT);
      this.#waiting.add(give);
    });
  }

  #connection(session) {
    const { world } = this;
    const send = queue();
    let open;
    const publish = (writes) =>
      this.#publishing(async () => {
        for (const write of writes) write.isPublishing = true;
        await session.commit(writes.map((write, position) => [write.id, this.#published + position + 1]));
        for (const write of writes) write.order = ++this.#published;
      });
    const end = (transaction, state) => {
      open = undefined;
      transaction.state = state;
      transaction.endedAt = world.tick();
      world.count(state);
    };
    const askToEnd = (transaction) => {
      transaction.askedAt ??= world.tick();
      transaction.askedTime ??= performance.now();
    };
    return {
      release: () => session.release(),
      begin: (transaction) =>
        send(async () => {
          await session.begin();
          open = transaction;
        }),
      write: (execution, row) =>
        send(async () => {
          const write = { id: this.writes.length + 1, execution, row, transaction: open };
          this.writes.push(write);
          execution.writes.push(write);
          if (!open) await session.begin();
          await session.insert(write);
          if (!open) await publish([write]);
          write.doneAt = world.tick();
          return write.id;
        }),
      read: (row) => send(() => session.select(row, this.writes, open)),
      /** Gives `false` after a conflict. */
      commit(transaction) {
        askToEnd(transaction);
        return send(async () => {
          const fault = world.nextFault("commits");
          if (fault === "slow") await sleep(60);
          if (fault === "fails") throw new Fault("The commit has failed.");
          if (fault === "conflicts") await session.rollback();
          else await publish(world.database.writes.filter((write) => write.transaction === transaction));
          end(transaction, fault === "conflicts" ? "rolled back" : "committed");
          return fault !== "conflicts";
        });
      },
      rollback(transaction, first) {
        askToEnd(transaction);
        return send(async () => {
          await session.rollback();
          end(transaction, "rolled back");
          if (world.nextFault("rollbacks"))
            throw Object.assign(new Fault("The rollback has failed."), { first, transaction });
        });
      },
    };
  }
}
