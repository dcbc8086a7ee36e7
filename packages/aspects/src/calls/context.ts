// What holds for a call and all that it calls, also after an `await`.
import { asyncStorage } from "weftwork";
import type { Task, TimeLimit, Transaction } from "./state.js";
import type { Secrets } from "./secrets.js";
import { shared } from "../shared.js";

export interface Scope {
  /** What `withContext` was given. */
  context?: object;
  secrets?: Secrets;
  recorder?: "output" | "onError";
  /** One for each manager, the nearest last. */
  transactions?: Transaction[];
  /** The transaction that the nearest joined `@Transactional` call is in. That call may have ended. */
  joined?: Transaction;
  /** The nearest ones, which may have ended. */
  task?: Task;
  limit?: TimeLimit;
  /** How many cached functions are running around it. */
  cacheDepth?: number;
}

/** One for all, as each of Node's stores adds to the cost of every promise. */
const storage = /* @__PURE__ */ shared("scope", () => asyncStorage<Scope>());

const EMPTY: Scope = {};

export function currentScope(): Scope {
  return storage().getStore() ?? EMPTY;
}

export function inScope<Result>(scope: Scope, callback: () => Result): Result {
  return storage().run(scope, callback);
}

/** Runs `callback` with a request's context, which policies and templates then see, also after an `await`. */
export function withContext<Result>(context: object, callback: () => Result): Result {
  return inScope({ ...currentScope(), context }, callback);
}

export function currentContext<Context extends object = Record<string, unknown>>(): Context | undefined {
  return currentScope().context as Context | undefined;
}
