// `@Transactional`
import type { JoinPoint } from "weftwork";
import type { TransactionalValues } from "../annotations.js";
import { nameOf } from "../calls/call.js";
import { currentScope, inScope } from "../calls/context.js";
import { FLAG, NAME, advice, misuse, oneOf, type Advice } from "../calls/options.js";
import { isAsync, isThenable, keepingPromise } from "../calls/outcome.js";
import { currentSignal } from "../deadlines.js";
import { TransactionError } from "../errors.js";
import { named } from "../settings.js";
import { openTransaction, type Transaction } from "../transactions.js";
import type { TransactionManager } from "../types.js";

const rules = {
  enabled: FLAG,
  propagation: /* @__PURE__ */ oneOf(["required", "new", "mandatory", "never"]),
  manager: NAME,
};

export const transactional: Advice = /* @__PURE__ */ advice<TransactionalValues>(
  { annotation: "Transactional", short: "propagation", rules },
  ({ propagation = "required", manager: name = "default" }, signature) => {
    const [subject, canWait] = [nameOf(signature), isAsync(signature)];
    return keepingPromise(signature, (jp) => {
      const [manager, open] = [named("transactions", name), openTransaction(name)];
      if (!manager)
        throw misuse(
          "Transactional",
          signature,
          `There is no manager "${name}". Pass it to configure({ transactions }).`,
        );
      if (propagation === (open ? "never" : "mandatory"))
        throw new TransactionError(`${subject} was refused, as it must ${open ? "not " : ""}run in a transaction.`);
      if (propagation === "never") return jp.proceed();
      // The rest of a `Promise.all` that has failed must not commit by itself. A function may schedule itself again.
      const last = currentScope().transactions?.find((it) => it.manager === name);
      if (propagation === "required" && last?.state === "rolled back" && last.signature !== signature)
        throw new TransactionError(
          `${subject} was refused, as the transaction that led to it was rolled back. To run it all the same, give it the propagation "new".`,
        );
      return open && propagation !== "new" ? join(jp, open) : begin(jp, name, manager, canWait);
    });
  },
);

/** Runs `work`, and then one of the other two: at once, or when its result has settled. */
function settling(
  work: () => unknown,
  succeed: (result: unknown) => unknown,
  fail: (error: unknown) => unknown,
): unknown {
  let result: unknown;
  try {
    result = work();
  } catch (error) {
    return fail(error);
  }
  return isThenable(result) ? Promise.resolve(result).then(succeed, fail) : succeed(result);
}

function proceedIn(jp: JoinPoint, transaction: Transaction, scope = currentScope()): unknown {
  const others = scope.transactions?.filter(({ manager }) => manager !== transaction.manager) ?? [];
  return inScope({ ...scope, transactions: [...others, transaction] }, () => {
    const result = jp.proceed();
    // A query builder must start in here.
    return isThenable(result) ? Promise.resolve(result) : result;
  });
}

function join(jp: JoinPoint, transaction: Transaction): unknown {
  return settling(
    () => proceedIn(jp, transaction),
    (result) => result,
    (cause) => {
      transaction.failure ??= { subject: nameOf(jp.signature), cause };
      throw cause;
    },
  );
}

function begin(jp: JoinPoint, name: string, manager: TransactionManager, canWait: boolean): unknown {
  // A pool may call `work` in the async context of another request.
  const [scope, signal, subject] = [currentScope(), currentSignal(), nameOf(jp.signature)];
  /** A manager may run `work` again after a conflict. */
  const tries: Transaction[] = [];
  let outcome: { result: unknown } | { error: unknown } | undefined;
  let refusal: Error | undefined;

  const work = (handle: unknown): unknown => {
    if (refusal) throw refusal;
    const transaction: Transaction = { manager: name, signature: jp.signature, handle, state: "open", afterwards: [] };
    tries.push(transaction);
    const fail = (error: unknown): never => {
      [outcome, transaction.state] = [{ error }, "rolled back"];
      throw error;
    };
    const succeed = (result: unknown): unknown => {
      const { subject: inner, cause } = transaction.failure ?? {};
      if (inner) fail(new TransactionError(`${subject} was rolled back, as ${inner} failed inside it.`, { cause }));
      // Its caller has been told that it failed.
      if (signal?.aborted) fail(signal.reason);
      [outcome, transaction.state] = [{ result }, "committed"];
      return result;
    };
    const run = (): unknown => settling(() => proceedIn(jp, transaction, scope), succeed, fail);
    return canWait ? (async () => run())() : run();
  };

  const end = (given: NonNullable<typeof outcome>): unknown => {
    const isCommitted = "result" in given;
    const pending = tries.flatMap((transaction, n) => {
      transaction.state = isCommitted && n === tries.length - 1 ? "committed" : "rolled back";
      return transaction.afterwards.splice(0).map((step) => step(transaction.state === "committed"));
    });
    const give = (): unknown => {
      if (!isCommitted) throw given.error;
      return given.result;
    };
    return canWait && pending.some(isThenable) ? Promise.all(pending).then(give) : give();
  };
  const unrun = (): TypeError =>
    misuse("Transactional", jp.signature, `The manager "${name}" must call work, and wait for it.`);

  return settling(
    () => {
      const given = manager(work);
      if (canWait || !isThenable(given) || tries.length > 0) return given;
      Promise.resolve(given).catch(() => {});
      throw (refusal = misuse(
        "Transactional",
        jp.signature,
        "It has to wait for its manager, so the call was refused. Make the function async.",
      ));
    },
    () => end(outcome ?? { error: (refusal = unrun()) }),
    (error) => end({ error }),
  );
}
