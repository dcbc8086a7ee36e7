// `@Idempotent`
import type { JoinPoint } from "weftwork";
import type { IdempotentValues } from "../annotations.js";
import { callOf, nameOf, sourceOf } from "../calls/call.js";
import { hashOf } from "../calls/hash.js";
import { byContents, compileKey, keyOf, partsOf } from "../calls/key.js";
import { FLAG, NAME, SPAN, TEXT, advice, misuse, oneOf, type Advice } from "../calls/options.js";
import { isAsync, isThenable, keepingPromise } from "../calls/outcome.js";
import { overdue } from "../deadlines.js";
import { DuplicateCallError } from "../errors.js";
import type { Claim, Held, Lock } from "../locking/lock.js";
import { lockInMemory } from "../locking/memory.js";
import { lockInStore } from "../locking/stored.js";
import { isObject } from "../objects.js";
import { settings } from "../settings.js";
import { openTransaction, type Transaction } from "../transactions.js";

/** How often a repeat looks for the result of a first call that still runs, in milliseconds. */
const POLL = 25;

const uncommitted = /* @__PURE__ */ new WeakMap<Transaction, Map<string, Held>>();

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
    const { seconds = 5, release = "error", name = sourceOf(signature), replay } = values;
    const [compiled, milliseconds, canWait] = [compileKey(values.key, signature), seconds * 1000, isAsync(signature)];
    if (replay && release === "always") throw new TypeError('"replay" needs the lock to stay. Leave out "release".');
    if (replay && signature.closure && values.name === undefined)
      throw new TypeError(
        'All closures of a nested function would share their results. Move it out, or give it a "name".',
      );
    const closures =
      signature.closure && values.name === undefined
        ? ` ${signature.file}:${signature.line}: All closures of this nested function share their locks.`
        : "";
    const duplicate = (why = `it repeats a call of the last ${seconds} seconds`): Error =>
      new DuplicateCallError(`${nameOf(signature)} was refused, as ${why}.${closures}`);

    const run = (jp: JoinPoint, { key, fingerprint }: Claim, lock: Lock): unknown => {
      const transaction = openTransaction();
      // The outcome waits for the store, so that a caller who tries again at once is let through.
      const then = (pending: Promise<unknown> | undefined, go: () => unknown): unknown =>
        pending ? pending.then(go) : go();
      const end = (isDone: boolean, result?: unknown): Promise<unknown> | undefined =>
        isDone ? lock.end(release === "always", { result }) : lock.end(release !== "never");
      const succeed = (result: unknown): unknown => {
        if (transaction?.state !== "open" || release === "always") return then(end(true, result), () => result);
        // Work that is rolled back has not been done. Until then, only its own transaction may have the result.
        transaction.afterwards.push((isCommitted) => end(isCommitted, result));
        const own = uncommitted.get(transaction) ?? new Map<string, Held>();
        uncommitted.set(transaction, own.set(key, { record: { fingerprint: fingerprint ?? "", result } }));
        return result;
      };
      const fail = (error: unknown): unknown => {
        const running = isObject(error) && overdue().get(error);
        // After a time-out the work goes on, and must not meet its repeat.
        return then(
          running
            ? void running.then(
                (result) => end(true, result),
                () => end(false),
              )
            : end(false),
          () => {
            throw error;
          },
        );
      };
      let result: unknown;
      try {
        result = jp.proceed();
      } catch (error) {
        return fail(error);
      }
      return isThenable(result) ? result.then(succeed, fail) : succeed(result);
    };

    const answer = (
      jp: JoinPoint,
      claim: Claim,
      found: Lock | Held,
      again: () => unknown,
      giveUpAt: number,
    ): unknown => {
      if ("end" in found) return run(jp, claim, found);
      const record = replay ? found.record : undefined;
      if (record && record.fingerprint !== claim.fingerprint) throw duplicate("its key was used with other arguments");
      if (record && !("result" in record)) throw duplicate("it repeats a call whose result could not be kept");
      if (record) return record.result;
      if (!replay || !canWait || performance.now() > giveUpAt) throw duplicate();
      return new Promise((resolve) => setTimeout(resolve, POLL)).then(again);
    };

    const fingerprintOf = ({ args }: JoinPoint): string =>
      keyOf("Idempotent", signature, args, (value) => {
        try {
          return byContents(value);
        } catch {
          throw new TypeError(
            '"replay" compares all the arguments, and one is a function or hides its state. Put it on a function that takes plain data.',
          );
        }
      });

    return keepingPromise(signature, (jp) => {
      const key =
        JSON.stringify(name) + keyOf("Idempotent", signature, partsOf("Idempotent", compiled, callOf(jp)), byContents);
      const claim: Claim = { key, milliseconds, fingerprint: replay ? fingerprintOf(jp) : undefined };
      const [{ store }, giveUpAt] = [settings(), performance.now() + milliseconds];
      const transaction = openTransaction();
      const own = (): Held | undefined => transaction && uncommitted.get(transaction)?.get(key);
      const inMemory = (): unknown => answer(jp, claim, own() ?? lockInMemory(claim), inMemory, giveUpAt);
      if (!store) return inMemory();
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
      const inStore = async (): Promise<unknown> =>
        answer(jp, claim, own() ?? (await lockInStore(store, claim, signature)), inStore, giveUpAt);
      if (claim.fingerprint === undefined) return inStore();
      return hashOf(claim.fingerprint).then((hash) => ((claim.fingerprint = hash), inStore()));
    });
  },
);
