// `@CacheEvict` and `@CachePut`
import type { JoinPoint, Signature } from "weftwork";
import type { CacheEvictValues, CachePutValues } from "../annotations.js";
import { CacheChange, type Fresh } from "../caching/changes.js";
import { cacheParts, identityOf } from "../caching/keys.js";
import { cachesNamed, type Cache } from "../caching/registry.js";
import { callOf, type Call } from "../calls/call.js";
import { compileKey } from "../calls/key.js";
import { FLAG, NAMES, TEXT, repeatableAdvice, type Advice, type Run } from "../calls/options.js";
import { report } from "../calls/report.js";
import type { Compiled } from "../calls/template.js";
import { warningOnce } from "../calls/warn-once.js";
import { afterOverdueWork, afterTransaction, deliverAfter, whenSettled } from "../model/fate.js";
import { andThen, attempt, pendingOf } from "../model/outcome.js";
import type { Fate, Outcome, Task } from "../calls/state.js";
import { newTask, runTask } from "../model/task.js";
import { currentLimit, hasExpired } from "../model/time-limits.js";
import { isObject } from "../objects.js";

type Annotation = "CacheEvict" | "CachePut";

/** The entries that one annotation is for, in the caches of one name. */
interface Target {
  name: string;
  isAll: boolean;
  key: Compiled | undefined;
  needsResult: boolean;
}

export const cacheEvict: Advice = /* @__PURE__ */ repeatableAdvice<CacheEvictValues>(
  { annotation: "CacheEvict", short: "name", rules: { enabled: FLAG, name: NAMES, key: TEXT, all: FLAG } },
  (all, signature) => changing("CacheEvict", all, signature),
);

export const cachePut: Advice = /* @__PURE__ */ repeatableAdvice<CachePutValues>(
  { annotation: "CachePut", short: "name", rules: { enabled: FLAG, name: NAMES, key: TEXT } },
  (all, signature) => changing("CachePut", all, signature),
);

function targetsOf(values: CacheEvictValues, signature: Signature): Target[] {
  if (values.all && values.key !== undefined) throw new TypeError('Give "key" or "all", and not both.');
  const names = [values.name ?? []].flat();
  if (names.length === 0) throw new TypeError('It needs "name": that of a @Cached.');
  const key = compileKey(values.key, signature, true);
  const needsResult =
    typeof key === "function" ||
    (key ?? []).some((part) => typeof part !== "string" && !part.isParameter && part.root === "result");
  return names.map((name) => ({ name, isAll: values.all === true, key, needsResult }));
}

function changing(annotation: Annotation, all: CacheEvictValues[], signature: Signature): Run {
  const targets = all.flatMap((values) => targetsOf(values, signature));
  const warnOnce = warningOnce(annotation, signature);

  const changeFor = ({ name, isAll, key, needsResult }: Target, call: Call): CacheChange => {
    const change = new CacheChange(annotation, signature, name);
    if (!isAll && !needsResult) change.narrow(cacheParts(annotation, key, call));
    return change;
  };
  const completeKey = ({ name, isAll, key, needsResult }: Target, change: CacheChange, call: Call): void => {
    if (!isAll && !cachesNamed(name).caches.every((cache) => mayAgree(cache, { key, signature })))
      warnOnce(`Its key can never be that of the @Cached "${name}". Write both in the same form.`);
    try {
      if (needsResult) change.narrow(cacheParts(annotation, key, call));
    } catch (error) {
      // The work is done, so its caller must not be told that it failed.
      const cause = error instanceof Error ? error.message : String(error);
      report(`${cause} All of the cache "${name}" was evicted instead.`);
    }
  };
  const completeKeyOfFailed = ({ key, needsResult }: Target, change: CacheChange, call: Call): void => {
    // Most lambdas read only the arguments. One that needs the result leaves the change for every entry.
    if (needsResult) void attempt(() => change.narrow(cacheParts(annotation, key, withoutResult(call))));
  };

  return (jp) => {
    const call = callOf(jp);
    // A call with no key is refused before it changes anything.
    const changes = targets.map((target) => changeFor(target, call));
    for (const change of changes) change.begin();
    const task = newTask(jp);
    const ending = runTask(task, jp.proceed);
    return andThen(ending, (outcome) => {
      const isPromised = outcome !== ending;
      let fresh: Fresh | undefined;
      if (outcome.isSuccess) {
        call.result = outcome.result;
        targets.forEach((target, position) => completeKey(target, changes[position] as CacheChange, call));
        if (annotation === "CachePut") fresh = { result: outcome.result, isPromised, owner: ownerOf(jp) };
      } else {
        targets.forEach((target, position) => completeKeyOfFailed(target, changes[position] as CacheChange, call));
      }
      const applying = pendingOf(changes.map((change) => apply(change, task, outcome, fresh)));
      return deliverAfter(isPromised ? applying : undefined, task, outcome);
    });
  };
}

/** Evicts at each moment at which the task's writes may have come to show, and puts its result once that stands. */
function apply(change: CacheChange, task: Task, outcome: Outcome, fresh: Fresh | undefined): unknown {
  const evict = (): unknown => change.evict();
  const steps: unknown[] = [];
  if (outcome.isSuccess || task.mayHaveCommitted || hasExpired(currentLimit())) steps.push(change.step(evict)());
  // Until a transaction ends, others may fill the cache again from what is committed.
  for (const transaction of task.around) steps.push(afterTransaction(transaction, change.step(evict)));
  if (task.overdue) {
    steps.push(afterOverdueWork(task, change.step(evict)));
  } else if (fresh) {
    const put = ({ kind }: Fate): unknown => kind === "done" && change.put(fresh);
    steps.push(whenSettled(task, outcome, change.step(put)));
  }
  change.release();
  return pendingOf(steps);
}

function withoutResult(call: Call): Call {
  return {
    ...call,
    get result(): never {
      throw new TypeError("A call that has failed has no result.");
    },
  };
}

function ownerOf(jp: JoinPoint): number {
  return isObject(jp.this) ? identityOf(jp.this) : 0;
}

/** Two templates must have the same text between their values, and two lists of arguments the same parameters. */
function mayAgree(...both: Pick<Cache, "key" | "signature">[]): boolean {
  if (both.some(({ key }) => typeof key === "function")) return true;
  const formOf = ({ key, signature }: (typeof both)[number]): unknown =>
    both.every((one) => !one.key)
      ? signature.parameters.length
      : [key ?? []]
          .flat()
          .filter((part) => typeof part === "string")
          .join("");
  return new Set(both.map(formOf)).size === 1;
}
