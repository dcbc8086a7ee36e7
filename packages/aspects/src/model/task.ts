// Runs the rest of a call as a task, and decides its outcome.
import type { JoinPoint } from "weftwork";
import { nameOf } from "../calls/call.js";
import { currentScope, inScope, type Scope } from "../calls/context.js";
import { TransactionError } from "../errors.js";
import { andThen, attempt, failure, type Eventually } from "./outcome.js";
import type { Awaited, Outcome, Task, Transaction } from "../calls/state.js";

export function currentTask(): Task | undefined {
  return nearestLive(currentScope().task);
}

export function newTask({ signature, args }: JoinPoint): Task {
  const { task, transactions = [], cacheDepth = 0 } = currentScope();
  return {
    signature,
    args,
    parent: nearestLive(task),
    waiters: undefined,
    isRunning: true,
    cacheDepth,
    around: transactions.filter(({ state, hasEnded }) => state === "open" || (state === "rolled back" && !hasEnded)),
    joined: [],
    atomicIn: undefined,
    hasOwnTransaction: false,
    pendingCommits: 0,
    mayHaveCommitted: false,
    hasCommitInDoubt: false,
    overdue: undefined,
    lateFate: undefined,
    provisionalFate: undefined,
  };
}

/** This never throws or rejects. `changes` are those to the scope that `work` runs in. */
export function runTask(task: Task, work: () => unknown, changes?: Scope): Eventually<Outcome> {
  // A query builder starts when it is awaited, which must happen in the task's scope.
  const ending = inScope({ ...currentScope(), ...changes, task }, () => attempt(work));
  return andThen(ending, (outcome) => endTask(task, outcome));
}

function endTask(task: Task, own: Outcome): Outcome {
  const outcome = own.isSuccess && task.joined.some(isRolledBack) ? failure(outlived(task)) : own;
  if (!outcome.isSuccess && task.atomicIn) doom(task.atomicIn, task, outcome.error);
  task.isRunning = false;
  task.args = undefined;
  // A function that schedules itself again would otherwise pile up its earlier calls.
  task.parent = nearestLive(task.parent);
  for (const transaction of task.joined) transaction.members?.delete(task);
  wakeWaiters(task);
  return outcome;
}

export function wakeWaiters({ waiters }: Awaited): void {
  waiters?.forEach((waiter) => waiter.wake());
}

/** For a task whose caller is told `error`, while its work runs on until `ending`. */
export function abandon(task: Task, error: unknown, ending: Promise<Outcome>): void {
  for (const transaction of task.joined) doom(transaction, task, error);
  for (const caller of withAncestors(task.parent)) {
    const isSameCall = caller.args === task.args;
    const overdue = (caller.overdue ??= new Set());
    const work: Promise<void> = ending.then((outcome) => {
      overdue.delete(work);
      // It may succeed before the transaction that it has doomed is rolled back.
      if (!outcome.isSuccess || task.joined.some(awaitsRollback)) return;
      if (isSameCall) caller.lateFate = { kind: "done", result: outcome.result };
      else if (caller.cacheDepth === task.cacheDepth) caller.lateFate ??= { kind: "unknown" };
    });
    overdue.add(work);
    caller.hasCommitInDoubt ||= task.pendingCommits > 0;
  }
}

/** Notes that `task` works in the transaction, and so do its callers up to the one that began it. */
export function join(transaction: Transaction, task: Task | undefined): void {
  for (const member of withAncestors(task)) {
    if (member.joined.includes(transaction) || !member.around.includes(transaction)) return;
    member.joined.push(transaction);
    if (member.isRunning) (transaction.members ??= new Set()).add(member);
  }
}

/** The task and those around it, innermost first. */
export function* withAncestors(task: Task | undefined): Generator<Task> {
  for (let next = nearestLive(task); next; next = nearestLive(next.parent)) yield next;
}

/** Skips those that have ended, unless they still wait for overdue work. */
function nearestLive(task: Task | undefined): Task | undefined {
  while (task && !task.isRunning && !task.overdue?.size) task = task.parent;
  return task;
}

function doom(transaction: Transaction, task: Task, cause: unknown): void {
  transaction.failure ??= { subject: nameOf(task.signature), cause };
}

function isRolledBack({ state }: Transaction): boolean {
  return state === "rolled back";
}

function awaitsRollback({ state, failure }: Transaction): boolean {
  return state === "open" && failure !== undefined;
}

/** Whether the task has worked in a transaction that can no longer commit. */
export function isDoomed(task: Task): boolean {
  return task.joined.some((transaction) => transaction.failure || isRolledBack(transaction));
}

function outlived({ signature }: Task): Error {
  return new TransactionError(`${nameOf(signature)} has outlived its transaction, which was rolled back.`);
}
