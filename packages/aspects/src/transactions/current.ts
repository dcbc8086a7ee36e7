// The transactions that a call is in.
import { searchObjects, type Bounds } from "../calls/contents.js";
import { currentScope } from "../calls/context.js";
import { TransactionError } from "../errors.js";
import type { Task, Transaction } from "../calls/state.js";
import { currentTask, join, withAncestors } from "../model/task.js";
import { currentLimit, hasExpired } from "../model/time-limits.js";
import { named } from "../settings.js";

/** As in `save(row, { transaction })`. Any deeper, a pool would be taken for the connections that it has lent. */
const PASSED: Bounds = { deepest: 1, mostObjects: 50 };

/** The last one that was begun or joined on the way to this call, of the manager or of any. It may have ended. */
export function nearestTransaction(manager?: string): Transaction | undefined {
  return currentScope().transactions?.findLast(
    (transaction) => (manager ?? transaction.manager) === transaction.manager,
  );
}

/** Whether this call may see writes that others cannot, or that are rolled back. */
export function isInTransaction(): boolean {
  return currentScope().transactions?.some(({ state }) => state !== "committed") ?? false;
}

/** Whether this call is made by one that has joined the transaction. */
export function isInsideMemberOf(transaction: Transaction): boolean {
  if (currentScope().joined === transaction) return true;
  return [...withAncestors(currentTask())].some(({ joined }) => joined.includes(transaction));
}

/** A function that is given a transaction's handle works in it without asking for it. */
export function joinPassed(task: Task): void {
  const open = task.around.filter(({ state }) => state === "open");
  if (open.length === 0) return;
  searchObjects(task.args ?? [], PASSED, (value) => {
    const passed = open.filter(({ handle }) => handle === value);
    for (const transaction of passed) join(transaction, task);
    return passed.length > 0;
  });
}

/** The scope's transactions, with this one as the nearest. */
export function withNearest(transaction: Transaction, all: Transaction[] = []): Transaction[] {
  return [...all.filter(({ manager }) => manager !== transaction.manager), transaction];
}

/** What the manager passed to `work`, for the nearest `@Transactional`, or the nearest of that manager. */
export function currentTransaction<Handle = unknown>(manager?: string): Handle | undefined {
  if (manager !== undefined && !named("transactions", manager))
    throw new TypeError(`currentTransaction() knows no manager "${manager}". Pass it to configure({ transactions }).`);
  const transaction = nearestTransaction(manager);
  // With nothing, `currentTransaction() ?? pool` would write a part of the work that has failed.
  if (transaction?.state === "rolled back")
    throw new TransactionError("This call has outlived its transaction, which was rolled back.");
  if (transaction?.state !== "open") return undefined;
  // Nobody waits for such a call, so the commit could come between two of its writes.
  const limit = currentLimit();
  if (hasExpired(limit))
    throw new TransactionError("This call cannot use its transaction, as its time has run out.", {
      cause: limit?.controller.signal.reason,
    });
  join(transaction, currentTask());
  return transaction.handle as Handle;
}
