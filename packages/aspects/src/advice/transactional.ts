// `@Transactional`
import type { JoinPoint } from "weftwork";
import type { TransactionalValues } from "../annotations.js";
import { nameOf } from "../calls/call.js";
import { currentScope } from "../calls/context.js";
import { FLAG, NAME, advice, misuse, oneOf, type Advice } from "../calls/options.js";
import { isAsync, keepingPromise } from "../calls/promises.js";
import { warningOnce } from "../calls/warn-once.js";
import { TransactionError } from "../errors.js";
import { andThen, deliver } from "../model/outcome.js";
import type { Transaction } from "../calls/state.js";
import { join, newTask, runTask } from "../model/task.js";
import { currentSignal } from "../model/time-limits.js";
import { named } from "../settings.js";
import { isInsideMemberOf, nearestTransaction, withNearest } from "../transactions/current.js";
import { ManagedCall } from "../transactions/managed.js";

const rules = {
  enabled: FLAG,
  propagation: /* @__PURE__ */ oneOf(["required", "new", "mandatory", "never"]),
  manager: NAME,
};

export const transactional: Advice = /* @__PURE__ */ advice<TransactionalValues>(
  { annotation: "Transactional", short: "propagation", rules },
  ({ propagation = "required", manager: name = "default" }, signature) => {
    const place = { name, canWait: isAsync(signature), warnOnce: warningOnce("Transactional", signature) };
    const refusal = (reason: string): Error => new TransactionError(`${nameOf(signature)} was refused, as ${reason}.`);

    return keepingPromise(signature, (jp) => {
      const manager = named("transactions", name);
      if (!manager)
        throw misuse(
          "Transactional",
          signature,
          `There is no manager "${name}". Pass it to configure({ transactions }).`,
        );
      const nearest = nearestTransaction(name);
      const isOpen = nearest?.state === "open";
      if (propagation === "never" && isOpen) throw refusal("it must not run in a transaction");
      if (propagation === "never") return jp.proceed();
      if (propagation === "mandatory" && !isOpen) throw refusal("it must run in a transaction");
      if (propagation !== "new" && isOpen) return runJoined(jp, nearest);
      // The rest of a `Promise.all` that has failed must not commit by itself.
      if (propagation === "required" && nearest?.state === "rolled back" && !isScheduledAgain(jp, nearest))
        throw refusal(
          'the transaction that led to it was rolled back. To run it all the same, give it the propagation "new"',
        );
      return new ManagedCall(jp, place).run(manager);
    });
  },
);

/** A function may schedule itself again. A call from a joined call is a recursion instead. */
function isScheduledAgain({ signature }: JoinPoint, transaction: Transaction): boolean {
  return transaction.signature === signature && !isInsideMemberOf(transaction);
}

function runJoined(jp: JoinPoint, transaction: Transaction): unknown {
  // One that has not started has written nothing, so the transaction can still commit.
  currentSignal()?.throwIfAborted();
  const task = newTask(jp);
  task.atomicIn = transaction;
  join(transaction, task);
  const transactions = withNearest(transaction, currentScope().transactions);
  return andThen(runTask(task, jp.proceed, { transactions, joined: transaction }), deliver);
}
