// The one model of a call, as data. Each aspect that needs the end of a call runs the rest of it as a task.
//
//   task:         running ─► ended, with one outcome ─► settled, with one fate
//   transaction:  open ─► committing ─► committed
//                   └──────────┴──────► rolled back
//
// `model/task.ts` decides outcomes, and `model/fate.ts` settles them once all overdue work and all transactions have ended.
import type { Signature } from "weftwork";

/** What a caller is told. */
export type Outcome = { isSuccess: true; result: unknown } | { isSuccess: false; error: unknown };

/**
 * What became of a task's work. It is `unknown` if a part may stand: the task failed and a call that it gave up on then
 * succeeded, or a call inside it was committed and the transaction around it was not.
 */
export type Fate = { kind: "done"; result: unknown } | { kind: "undone" } | { kind: "unknown" };

/** Something that tasks can wait for. */
export interface Awaited {
  /** The task that it is a part of. */
  parent: Task | undefined;
  waiters: Set<Waiter> | undefined;
}

export interface Waiter {
  /** What is held up. A caller that is in no task holds nothing up. */
  blocked: Awaited | undefined;
  wake(): void;
}

export interface Task extends Awaited {
  signature: Signature;
  /** The arguments, while it runs. The tasks that several aspects make for one call have the same list. */
  args: unknown[] | undefined;
  isRunning: boolean;
  /** How many cached functions it is inside. These may run again at any time, so they are no part of their callers' work. */
  cacheDepth: number;
  /** The transactions that had not ended when it started. */
  around: Transaction[];
  /** Those of them that it has used, itself or through its calls. */
  joined: Transaction[];
  /** The transaction that must not commit if it fails. */
  atomicIn: Transaction | undefined;
  /** Its function has begun a transaction of its own. */
  hasOwnTransaction: boolean;
  /** How many calls inside it have asked for a commit, and have not told their callers yet. */
  pendingCommits: number;
  /** A commit was asked for inside it. One that is reported as failed may still have taken effect. */
  mayHaveCommitted: boolean;
  /** A commit was under way when the time of a call inside it ran out. */
  hasCommitInDoubt: boolean;
  /** Work inside it that runs on after its caller was given a time-out. None of these rejects. */
  overdue: Set<Promise<void>> | undefined;
  /** What such work has come to. */
  lateFate: Fate | undefined;
  /** Its fate, while that still depends on transactions. */
  provisionalFate: Fate | undefined;
}

export interface Transaction {
  manager: string;
  /** The function that began it. */
  signature: Signature;
  /** What the manager passed to `work`. */
  handle: unknown;
  /** It counts as rolled back from the moment that this is decided. */
  state: "open" | "committing" | "committed" | "rolled back";
  /** Its manager is done with it. */
  hasEnded?: boolean;
  /** The task that began it, which runs until it has ended. */
  task?: Task;
  /** The tasks that have joined it, and still run. */
  members?: Set<Task>;
  /** A call that joined it has failed, so it must not commit. */
  failure?: { subject: string; cause: unknown };
  /** What to do once it has ended. None of these throws. */
  afterwards: ((isCommitted: boolean) => unknown)[];
}

export interface TimeLimit {
  controller: AbortController;
  /** The limit that holds for work which outlives this one. */
  parent: TimeLimit | undefined;
  /** It runs out once all of these have. Work that several callers share has one for each. */
  outer: Set<TimeLimit>;
  inner: Set<TimeLimit>;
  /** The work under it has asked for its signal, and so may have been cut short. */
  isHeeded: boolean;
  hasEnded: boolean;
}
