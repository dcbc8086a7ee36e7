// `@Idempotent`
import type { JoinPoint, Signature } from "weftwork";
import type { IdempotentValues } from "../annotations.js";
import { callOf, nameOf, sourceOf } from "../calls/call.js";
import { hashOf } from "../calls/hash.js";
import { byContents, compileKey, keyOf, partsOf } from "../calls/key.js";
import { FLAG, NAME, SPAN, TEXT, advice, misuse, oneOf, type Advice } from "../calls/options.js";
import { isAsync, keepingPromise } from "../calls/promises.js";
import { DuplicateCallError } from "../errors.js";
import { noteHolder, tasksHolding, uncommittedResult } from "../locking/holders.js";
import type { Claim, Held, Lock } from "../locking/lock.js";
import { lockInMemory } from "../locking/memory.js";
import { lockInStore } from "../locking/stored.js";
import { afterOverdueWork, deliverAfter, whenSettled } from "../model/fate.js";
import { andThen, type Eventually } from "../model/outcome.js";
import type { Fate } from "../calls/state.js";
import { newTask, runTask } from "../model/task.js";
import { signalsOf } from "../model/time-limits.js";
import { wait, wouldWaitForItself } from "../model/waiting.js";
import { settings } from "../settings.js";
import type { LockStore } from "../types.js";

/** How often a repeat looks for the result of a first call that still runs, in milliseconds. */
const POLL = 25;

const rules = {
  enabled: FLAG,
  key: TEXT,
  seconds: SPAN,
  release: /* @__PURE__ */ oneOf(["error", "always", "never"]),
  name: NAME,
  replay: FLAG,
};

export const idempotent: Advice = /* @__PURE__ */ advice<IdempotentValues>(
  { annotation: "Idempotent", short: "key", rules },
  (values, signature) => {
    const { seconds = 5, release = "error", name = sourceOf(signature), replay = false } = values;
    const compiled = compileKey(values.key, signature);
    const milliseconds = seconds * 1000;
    const canWait = isAsync(signature);
    const isSharedByClosures = signature.closure && values.name === undefined;
    if (replay && release === "always") throw new TypeError('"replay" needs the lock to stay. Leave out "release".');
    if (replay && isSharedByClosures)
      throw new TypeError(
        'All closures of a nested function would share their results. Move it out, or give it a "name".',
      );
    const closures = isSharedByClosures
      ? ` ${signature.file}:${signature.line}: All closures of this nested function share their locks.`
      : "";
    const duplicate = (why = `it repeats a call of the last ${seconds} seconds`): Error =>
      new DuplicateCallError(`${nameOf(signature)} was refused, as ${why}.${closures}`);

    const endLock = (lock: Lock, fate: Fate): Promise<unknown> | undefined => {
      if (release === "always") return lock.end(true);
      if (fate.kind === "undone") return lock.end(release === "error");
      return lock.end(false, fate.kind === "done" ? { result: fate.result } : {});
    };

    const run = (jp: JoinPoint, claim: Claim, lock: Lock): unknown => {
      const task = newTask(jp);
      const forget = noteHolder(claim, task);
      const settle = (fate: Fate): unknown => andThen(endLock(lock, fate), forget);
      return andThen(runTask(task, jp.proceed), (outcome) => {
        // Such a lock only keeps calls from running side by side, so it does not wait for a commit.
        const settling =
          release === "always"
            ? afterOverdueWork(task, () => settle({ kind: "unknown" }))
            : whenSettled(task, outcome, settle);
        // The outcome waits for the store, so that a caller who tries again at once is let through.
        return deliverAfter(settling, task, outcome);
      });
    };

    const answerRepeat = (
      jp: JoinPoint,
      claim: Claim,
      { record }: Held,
      giveUpAt: number,
      again: () => unknown,
    ): unknown => {
      if (!replay) throw duplicate();
      if (record && record.fingerprint !== claim.fingerprint) throw duplicate("its key was used with other arguments");
      if (record && !("result" in record)) throw duplicate("it repeats a call whose result could not be kept");
      if (record) return record.result;
      if (!canWait || performance.now() > giveUpAt) throw duplicate();
      const behind = tasksHolding(claim);
      if (wouldWaitForItself(behind)) throw duplicate("it repeats a call that cannot end before it does");
      return wait({ behind, milliseconds: POLL, signals: signalsOf(jp.args) }).then(again);
    };

    const runOrAnswer = (jp: JoinPoint, claim: Claim, store: LockStore | undefined): unknown => {
      const giveUpAt = performance.now() + milliseconds;
      const lock = (): Eventually<Lock | Held> => (store ? lockInStore(store, claim, signature) : lockInMemory(claim));
      const next = (): unknown =>
        andThen(uncommittedResult(claim) ?? lock(), (found) => {
          if ("end" in found) return run(jp, claim, found);
          // The first call may have ended while the store answered.
          return answerRepeat(jp, claim, uncommittedResult(claim) ?? found, giveUpAt, next);
        });
      return next();
    };

    return keepingPromise(signature, (jp) => {
      const parts = partsOf("Idempotent", compiled, callOf(jp));
      const key = JSON.stringify(name) + keyOf("Idempotent", signature, parts, byContents);
      const fingerprint = replay ? fingerprintOf(jp) : undefined;
      const { store } = settings();
      if (store) checkStore(store, signature, canWait, replay);
      const stored = store && fingerprint !== undefined ? hashOf(fingerprint) : fingerprint;
      return andThen(stored, (fingerprint) => runOrAnswer(jp, { key, milliseconds, fingerprint }, store));
    });
  },
);

function fingerprintOf({ args, signature }: JoinPoint): string {
  return keyOf("Idempotent", signature, args, (value) => {
    try {
      return byContents(value);
    } catch {
      throw new TypeError(
        '"replay" compares all the arguments, and one is a function or hides its state. Put it on a function that takes plain data.',
      );
    }
  });
}

function checkStore(store: LockStore, signature: Signature, canWait: boolean, replay: boolean): void {
  if (!canWait)
    throw misuse(
      "Idempotent",
      signature,
      "It has to wait for its store, so the call was refused. Make the function async.",
    );
  if (replay && !(store.remember && store.recall && store.extend))
    throw misuse(
      "Idempotent",
      signature,
      '"replay" needs a store that has remember, recall and extend, as redisStore does.',
    );
}
