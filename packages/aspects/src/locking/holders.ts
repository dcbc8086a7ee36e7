// The calls of this process that hold a lock, wherever it is kept. A repeat must not wait for one that waits for it.
import { basisOf } from "../model/fate.js";
import type { Task } from "../calls/state.js";
import { currentTask, join } from "../model/task.js";
import { shared } from "../shared.js";
import { nearestTransaction } from "../transactions/current.js";
import type { Claim, Held } from "./lock.js";

interface Holder {
  task: Task;
  fingerprint: string | undefined;
}

const holders = /* @__PURE__ */ shared("lock holders", () => new Map<string, Holder>());

/** Gives the function that ends it. */
export function noteHolder({ key, fingerprint }: Claim, task: Task): () => void {
  const holder = { task, fingerprint };
  holders().set(key, holder);
  return () => {
    if (holders().get(key) === holder) holders().delete(key);
  };
}

/** The tasks that must end before the lock is settled. */
export function tasksHolding({ key }: Claim): Task[] {
  const task = holders().get(key)?.task;
  if (!task) return [];
  return task.provisionalFate ? basisOf(task).flatMap((transaction) => transaction.task ?? []) : [task];
}

/** The result of a call that is not committed yet. Only a call in the same transactions may have it, and then depends on them. */
export function uncommittedResult({ key }: Claim): Held | undefined {
  const { task, fingerprint = "" } = holders().get(key) ?? {};
  if (task?.provisionalFate?.kind !== "done") return undefined;
  const awaited = basisOf(task).filter(({ state }) => state !== "committed");
  const isInAll = awaited.every((one) => one.state === "open" && nearestTransaction(one.manager) === one);
  if (!isInAll || awaited.length === 0) return undefined;
  for (const transaction of awaited) join(transaction, currentTask());
  return { record: { fingerprint, result: task.provisionalFate.result } };
}
