// What must hold of any history. Each rule says whether it is broken, and knows nothing of the aspects' own state.
import { PIECES } from "./world.js";

/** What a transaction waits for its joined calls, less what a real timer may be early by. */
const GRACE = 990;
const EXPECTED_ERRORS =
  /^(Fault|(Abort|Timeout|Transaction|DuplicateCall|StoreUnavailable|CircuitOpen|BulkheadFull)Error)$/;

const stands = (write) => write.order !== undefined;
const has = (call, name) => Boolean(call.target.annotations[name]);
const isRunningAt = ({ startedAt, endedAt = Infinity }, tick) => startedAt < tick && tick < endedAt;
const isOpenAt = (transaction, tick) => Boolean(transaction) && !(transaction.askedAt < tick);
const isSameKind = (first, second) => first.target === second.target && first.key === second.key;
const callersOf = ({ parent }) => (parent ? [parent.call, ...callersOf(parent.call)] : []);
const causesOf = (error) => (error ? [error, ...causesOf(error.cause)] : []);

/** It was still running when its transaction had waited long enough and ended, and that was reported. */
function isReportedStraggler(execution, { executions }) {
  const { transaction } = execution;
  if (!transaction?.isReported || !isRunningAt(execution, transaction.askedAt)) return false;
  const first = executions.find((other) => other.transaction === transaction);
  return transaction.askedTime - first.endedTime >= GRACE;
}

function isDone(execution, world) {
  return execution.hasSucceeded && execution.writes.every(stands) && !isReportedStraggler(execution, world);
}

/** The calls that were told of a success, each with the execution that it stands for. */
function answers({ calls, executions }, ...roles) {
  const answered = calls.filter((call) => call.result && roles.includes(call.target.role));
  return answered.map((call) => ({ call, execution: executions[call.result.execution] }));
}

function reads(world) {
  const { writes } = world.database;
  return answers(world, "read").map((answer) => ({ ...answer, seen: writes[answer.call.result.value - 1] }));
}

/** When the last of the calls that it was a part of, up to the one that committed it, was told of its success. */
function announcedAt({ execution, transaction }, { executions }) {
  const { call } = execution;
  if (call.result?.execution !== execution.id) return Infinity;
  const first = transaction ? executions.find((other) => other.transaction === transaction) : execution;
  return first.call.result?.execution === first.id ? Math.max(call.endedAt, first.call.endedAt) : Infinity;
}

export const RULES = {
  "Atomic: a transactional function is committed in part": (world) =>
    world.executions.some((execution) => {
      const { writes, transaction } = execution;
      if (!has(execution.call, "Transactional") || !writes.some(stands)) return false;
      const isWhole = execution.hasSucceeded && writes.every((write) => write.transaction === transaction);
      return !isWhole && !isReportedStraggler(execution, world);
    }),

  "Atomic: the writes of a call that timed out in a transaction are committed": ({ calls, database }) =>
    calls.some((call) => {
      const { transaction, endedAt } = call;
      if (call.error?.name !== "TimeoutError" || !has(call, "Timeout") || has(call, "Cached")) return false;
      const last = call.executions.at(-1);
      if (!last || !isRunningAt(last, endedAt) || !isOpenAt(transaction, endedAt)) return false;
      return database.writes.some(
        (write) => write.execution === last && write.transaction === transaction && stands(write),
      );
    }),

  "Atomic: a call starts after its time has run out": ({ executions }) => executions.some(({ isLate }) => isLate),

  "Truthful: a caller is told of work that is not committed": (world) =>
    answers(world, "transfer", "save").some(({ call, execution }) => {
      if (!isSameKind(call, execution.call) || !execution.hasSucceeded) return true;
      const isSound = ({ transaction }) =>
        !transaction ||
        transaction === call.transaction ||
        (transaction.state === "committed" && transaction.endedAt < call.endedAt);
      return !execution.writes.every(isSound) && !isReportedStraggler(execution, world);
    }),

  "Truthful: a lock stays for work that was not committed": (world) =>
    world.calls.some((probe) => {
      if (!probe.script.isProbe || probe.error?.name !== "DuplicateCallError") return false;
      const isOfKind = (call) => isSameKind(call, probe);
      const wasTried = (execution) => isDone(execution, world) || isReportedStraggler(execution, world);
      // A call inside it has timed out and then succeeded, so it is not known whether the work was done.
      const isInDoubt = ({ call, hasSucceeded, writes }) =>
        hasSucceeded &&
        has(call, "Timeout") &&
        callersOf(call).some(isOfKind) &&
        !writes.some((write) => write.transaction === call.transaction && !stands(write));
      return !world.executions.some(
        (execution) => isInDoubt(execution) || (isOfKind(execution.call) && wasTried(execution)),
      );
    }),

  "Truthful: a cache gives a value that is not committed": (world) =>
    reads(world).some(({ call, seen }) => seen && seen.transaction !== call.transaction && !seen.isPublishing),

  "Truthful: a cache gives a value that has been replaced": (world) =>
    reads(world).some(({ call, seen }) => {
      if (seen?.transaction && seen.transaction === call.transaction) return false;
      const isOwed = (write) =>
        call.script.isProbe
          ? write.doneAt < call.startedAt && (write.transaction || write.execution.hasSucceeded)
          : announcedAt(write, world) < call.startedAt;
      return world.database.writes.some(
        (write) => write.row === call.key && write.order > (seen?.order ?? 0) && isOwed(write),
      );
    }),

  "Own writes: a transaction reads a value that is older than its own write": (world) =>
    reads(world).some(({ call, seen }) => {
      const { transaction } = call;
      if (!isOpenAt(transaction, call.endedAt) || call.target.annotations.Transactional?.propagation === "new")
        return false;
      const isOwn = (write) =>
        write.transaction === transaction && write.row === call.key && write.doneAt < call.startedAt;
      const last = world.database.writes.findLast(isOwn);
      return last && !(seen?.transaction === transaction && seen.id >= last.id);
    }),

  "Own writes: a transaction waits for a load outside itself": (world) =>
    reads(world).some(
      ({ call, execution }) =>
        !world.scenario.hasStore &&
        isOpenAt(call.transaction, call.startedAt) &&
        execution.call.target.role === "read" &&
        isRunningAt(execution, call.startedAt),
    ),

  "No waiting for oneself: a call hangs": ({ findings }) => findings.includes("hangs"),

  "No waiting for oneself: a breaker stays shut for a healthy service": ({ findings }) =>
    findings.includes("breaker stays shut"),

  "Shared work: one caller's time limit or abort fails another": ({ calls }) =>
    calls.some((call) => {
      if (!call.error || !has(call, "Cached") || call.hadGivenUp) return false;
      // A limit inside a load is the load's own.
      const isOutside = (other) => isSameKind(other, call) && !callersOf(other).some((caller) => has(caller, "Cached"));
      return calls.some((other) => isOutside(other) && other.ownSignals.some(({ reason }) => reason === call.error));
    }),

  "Nothing is spent twice: work is done again": (world) => {
    const done = world.executions.filter((execution) => execution.writes.length > 0 && isDone(execution, world));
    const isRepeat = ({ call }, { call: other }) =>
      call === other ? has(call, "Transactional") : has(call, "Idempotent") && isSameKind(call, other);
    return done.some((execution, position) => done.slice(0, position).some((earlier) => isRepeat(execution, earlier)));
  },

  "Nothing is spent twice: @Retry succeeds with a part of a stream": ({ executions, scenario }) =>
    // A manager that runs `work` again knows nothing of its arguments.
    !scenario.commits.includes("conflicts") &&
    executions.some(({ hasSucceeded, pieces }) => hasSucceeded && pieces && pieces.length < PIECES.length),

  "The first error survives: a failed rollback replaces it": ({ calls, executions }) =>
    calls.some(({ error }) => {
      const first = error?.first && executions.find(({ transaction }) => transaction === error.transaction);
      return first?.error && !causesOf(error).includes(first.error);
    }),

  "A bulkhead runs too many calls": ({ executions }) => {
    // These can neither borrow a slot, nor be waited for by a call that could lend one.
    const isPlain = (call) =>
      !call.parent && !["Cached", "Idempotent", "CircuitBreaker"].some((name) => has(call, name));
    const limited = executions.filter(({ call }) => has(call, "Bulkhead") && isPlain(call));
    const nameOf = ({ call }) => call.target.annotations.Bulkhead.name;
    return limited.some((one) =>
      limited.some((other) => nameOf(one) === nameOf(other) && isRunningAt(other, one.startedAt)),
    );
  },

  "A bulkhead keeps a slot": ({ calls }) =>
    calls.some(({ script, error }) => script.isProbe && error?.name === "BulkheadFullError"),

  "A call fails with an error that nothing explains": ({ calls }) =>
    calls.some(({ error }) => error && !EXPECTED_ERRORS.test(error.name)),

  "A rejection is left unhandled": ({ findings }) => findings.includes("unhandled rejection"),

  "PostgreSQL has other rows than the model": ({ findings }) => findings.includes("rows differ"),
};
