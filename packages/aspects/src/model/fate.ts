// Settles what depends on a task, once it is known what became of its work.
import { isThenable } from "../calls/promises.js";
import { andThen, deliver, pendingOf, type Eventually } from "./outcome.js";
import type { Fate, Outcome, Task, Transaction } from "../calls/state.js";
import { withAncestors } from "./task.js";

const UNDONE: Fate = { kind: "undone" };
const UNKNOWN: Fate = { kind: "unknown" };

/**
 * Calls `settle` once, which must not throw. Whoever ends the last thing that the fate depends on waits for it.
 * So this returns what `settle` does if the fate is known at once, and otherwise nothing.
 */
export function whenSettled(task: Task, outcome: Outcome, settle: (fate: Fate) => unknown): unknown {
  if (outcome.isSuccess) return confirm(task, { kind: "done", result: outcome.result }, settle);
  return afterOverdueWork(task, () => confirm(task, task.lateFate ?? UNDONE, settle));
}

function confirm(task: Task, fate: Fate, settle: (fate: Fate) => unknown): unknown {
  const basis = basisOf(task);
  if (fate.kind === "undone" || basis.length === 0) return settle(fate);
  task.provisionalFate = fate;
  let unconfirmed = basis.length;
  const count = (isCommitted: boolean): unknown => {
    if (!task.provisionalFate || (isCommitted && --unconfirmed > 0)) return undefined;
    task.provisionalFate = undefined;
    return settle(isCommitted ? fate : fateAfterRollback(task));
  };
  return pendingOf(basis.map((transaction) => afterTransaction(transaction, count)));
}

/** A task whose only known work was committed by itself must not be done again, though it may have had other work too. */
function fateAfterRollback({ joined, mayHaveCommitted }: Task): Fate {
  return joined.length === 0 && mayHaveCommitted ? UNKNOWN : UNDONE;
}

/** Tells the caller once `settling` has ended. Until then, a time-out around the task leaves its commit in doubt. */
export function deliverAfter(settling: unknown, task: Task, outcome: Outcome): unknown {
  if (!isThenable(settling)) return deliver(outcome);
  const untold = outcome.isSuccess && task.mayHaveCommitted ? [...withAncestors(task.parent)] : [];
  for (const caller of untold) caller.pendingCommits++;
  return andThen(settling, () => {
    for (const caller of untold) caller.pendingCommits--;
    return deliver(outcome);
  });
}

/** The transactions that must commit for the task's work to stand. */
export function basisOf(task: Task): Transaction[] {
  // A function may also use a transaction that was passed to it, or one that its library finds by itself.
  return task.hasOwnTransaction || task.joined.length > 0 ? task.joined : task.around;
}

/** Runs `step` at once and returns what it does, or else runs it later. */
export function afterTransaction(transaction: Transaction, step: (isCommitted: boolean) => unknown): unknown {
  if (transaction.hasEnded) return step(transaction.state === "committed");
  transaction.afterwards.push(step);
  return undefined;
}

/** Runs `step` at once and returns what it does, or else runs it later. */
export function afterOverdueWork(task: Task, step: () => unknown): unknown {
  if (!task.overdue?.size) return step();
  // A call inside the overdue work may time out as well.
  void Promise.all(task.overdue).then(() => afterOverdueWork(task, step));
  return undefined;
}

export function endTransaction(transaction: Transaction, isCommitted: boolean): Eventually<unknown> {
  transaction.state = isCommitted ? "committed" : "rolled back";
  transaction.hasEnded = true;
  transaction.task = undefined;
  return pendingOf(transaction.afterwards.splice(0).map((step) => step(isCommitted)));
}
