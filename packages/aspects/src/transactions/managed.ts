// A call that begins a transaction. Its manager begins, commits and rolls back, and this decides which.
import type { JoinPoint } from "weftwork";
import { nameOf } from "../calls/call.js";
import { currentScope, inScope } from "../calls/context.js";
import { causesOf } from "../calls/error-test.js";
import { misuse } from "../calls/options.js";
import { isThenable } from "../calls/promises.js";
import { reportFailure } from "../calls/report.js";
import { TransactionError } from "../errors.js";
import { endTransaction } from "../model/fate.js";
import { andThen, attempt, deliver, failure, type Eventually } from "../model/outcome.js";
import type { Outcome, Task, Transaction } from "../calls/state.js";
import { newTask, runTask, withAncestors } from "../model/task.js";
import { currentSignal } from "../model/time-limits.js";
import { isObject } from "../objects.js";
import type { TransactionManager } from "../types.js";
import { withNearest } from "./current.js";
import { hasMembers, reportMembers, waitForMembers } from "./members.js";
import { whenAwaited } from "./when-awaited.js";

/** What is the same for each call of a function. */
export interface Place {
  /** That of its manager. */
  name: string;
  canWait: boolean;
  warnOnce(cause: string): void;
}

export class ManagedCall {
  private readonly task: Task;
  // A pool may call `work` in the async context of another request.
  private readonly scope = currentScope();
  private readonly signal = currentSignal();
  /** A manager may run `work` again after a conflict. These two are of its last try. */
  private transaction: Transaction | undefined;
  private own: Outcome | undefined;
  /** What `work` last gave the manager. */
  private promise: Promise<unknown> | undefined;
  /** The tasks that know that it has asked for a commit. */
  private committing: Task[] = [];
  private hasManagerEnded = false;

  constructor(
    private readonly jp: JoinPoint,
    private readonly place: Place,
  ) {
    this.task = newTask(jp);
    for (const task of withAncestors(this.task)) {
      if (task.args !== jp.args) break;
      task.hasOwnTransaction = true;
    }
  }

  run(manager: TransactionManager): unknown {
    const ending = runTask(this.task, () => {
      const managed = attempt(() => this.callManager(manager));
      return andThen(managed, (outcome) => this.finish(outcome, this.place.canWait || isThenable(managed)));
    });
    return andThen(ending, (outcome) => {
      for (const task of this.committing) task.pendingCommits--;
      return deliver(outcome);
    });
  }

  private callManager(manager: TransactionManager): unknown {
    this.signal?.throwIfAborted();
    const given = manager((handle) => {
      if (!this.place.canWait) return this.work(handle);
      this.promise = whenAwaited(() => this.work(handle));
      return this.promise;
    });
    if (this.promise && given === this.promise) this.reportUnawaited();
    if (this.place.canWait || this.transaction || !isThenable(given)) return given;
    // The error below is the report. A rejection on top of it would end the process.
    Promise.resolve(given).catch(() => {});
    throw this.misuse("It has to wait for its manager, so the call was refused. Make the function async.");
  }

  /** One try. It ends as the transaction should. */
  private work(handle: unknown): unknown {
    if (this.hasManagerEnded) throw this.unawaited();
    // The locks that an earlier try has taken are freed first, or this one would count as its repeat.
    const freed = this.transaction && endTransaction(this.transaction, false);
    const { task, scope } = this;
    const manager = this.place.name;
    const { signature } = this.jp;
    const transaction: Transaction = { manager, signature, handle, task, state: "open", afterwards: [] };
    this.transaction = transaction;
    this.own = undefined;
    const transactions = withNearest(transaction, scope.transactions);
    return inScope({ ...scope, task, transactions }, () => {
      const ending = andThen(this.place.canWait ? freed : undefined, () => attempt(() => this.proceed()));
      return andThen(ending, (outcome) => this.close(transaction, outcome, isThenable(ending)));
    });
  }

  private proceed(): unknown {
    // Its time may have run out while it waited for a connection.
    currentSignal()?.throwIfAborted();
    return this.jp.proceed();
  }

  private close(transaction: Transaction, returned: Outcome, canWait: boolean): unknown {
    const first = this.judge(transaction, returned);
    if (first.isSuccess)
      reportMembers(
        transaction,
        (names) => `It has ended while ${names} still runs in its transaction. Await that call.`,
      );
    const waiting = canWait && hasMembers(transaction) ? waitForMembers(transaction) : undefined;
    return andThen(waiting, () => {
      const outcome = this.judge(transaction, first);
      const end = outcome.isSuccess ? "committed" : "rolled back";
      reportMembers(
        transaction,
        (names) => `Its transaction is ${end} while ${names} still runs, whose later queries are outside it.`,
      );
      if (outcome.isSuccess) this.askForCommit(transaction, outcome);
      return deliver(outcome);
    });
  }

  /** The outcome that the function has as things stand. A failure is final. */
  private judge(transaction: Transaction, returned: Outcome): Outcome {
    const outcome = (returned.isSuccess && this.obstacleTo(transaction)) || returned;
    if (outcome.isSuccess) return outcome;
    transaction.state = "rolled back";
    if (transaction === this.transaction) this.own = outcome;
    return outcome;
  }

  private obstacleTo(transaction: Transaction): Outcome | undefined {
    if (transaction.hasEnded) return failure(this.unawaited());
    if (transaction.failure) {
      const { subject, cause } = transaction.failure;
      const message = `${nameOf(this.jp.signature)} was rolled back, as ${subject} failed inside it.`;
      return failure(new TransactionError(message, { cause }));
    }
    // Its caller has been told that it failed.
    return this.signal?.aborted ? failure(this.signal.reason) : undefined;
  }

  private askForCommit(transaction: Transaction, outcome: Outcome): void {
    transaction.state = "committing";
    this.own = outcome;
    if (this.committing.length > 0) return;
    this.committing = [...withAncestors(this.task)];
    for (const task of this.committing) {
      task.pendingCommits++;
      task.mayHaveCommitted = true;
    }
  }

  /** The caller is told once all that depends on the transaction is settled, so that it can try again at once. */
  private finish(managed: Outcome, canWait: boolean): Eventually<unknown> {
    this.hasManagerEnded = true;
    const outcome = this.verdict(managed);
    const settling = this.transaction && endTransaction(this.transaction, outcome.isSuccess);
    return andThen(canWait ? settling : undefined, () => deliver(outcome));
  }

  private verdict(managed: Outcome): Outcome {
    const { own } = this;
    if (managed.isSuccess) return own ?? failure(this.unawaited());
    if (!own || own.isSuccess) return managed;
    if (managed.error === own.error || causesOf(managed.error).includes(own.error as object)) return managed;
    // The rollback has failed too.
    reportFailure("Transactional", this.jp.signature, managed.error);
    if (isObject(own.error) && !("suppressed" in own.error))
      Reflect.defineProperty(own.error, "suppressed", { value: managed.error, configurable: true, writable: true });
    return own;
  }

  /** A sync driver does this after its commit. So does a stand-in for tests, which is why the call is not refused. */
  private reportUnawaited(): void {
    this.place.warnOnce(
      `The manager "${this.place.name}" does not wait for work, so the function runs outside any transaction. ` +
        "With a sync driver, make the function sync. A stand-in that begins no transaction should await work.",
    );
  }

  private unawaited(): TypeError {
    return this.misuse(`The manager "${this.place.name}" must call work, and wait for it.`);
  }

  private misuse(cause: string): TypeError {
    return misuse("Transactional", this.jp.signature, cause);
  }
}
