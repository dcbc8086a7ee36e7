// `@Idempotent`
import type { JoinPoint } from "weftwork";
import type { IdempotentValues } from "../annotations.js";
import { callOf, nameOf } from "../calls/call.js";
import { keyOf } from "../calls/key.js";
import { kindOf, nameOfClass, prototypesOf } from "../objects.js";
import { FLAG, NAME, SPAN, TEXT, advice, misuse, oneOf, type Advice } from "../calls/options.js";
import { isAsync, isThenable, keepingPromise } from "../calls/outcome.js";
import { compile } from "../calls/template.js";
import { DuplicateCallError } from "../errors.js";
import { View } from "../privacy/view.js";
import { settings } from "../settings.js";
import { lockInMemory, lockInStore, type Release } from "./locks.js";

const rules = { enabled: FLAG, key: TEXT, seconds: SPAN, release: oneOf("error", "always", "never"), name: NAME };

export const idempotent: Advice = /* @__PURE__ */ advice<IdempotentValues>(
  { annotation: "Idempotent", short: "key", rules },
  (values, signature) => {
    const subject = nameOf(signature);
    const { seconds = 5, release = "error", name = `${signature.file} ${subject}` } = values;
    const compiled = values.key === undefined ? undefined : compile(values.key, signature);

    const run = (jp: JoinPoint, free: Release): unknown => {
      if (!free)
        throw new DuplicateCallError(`${subject} was refused, as it repeats a call of the last ${seconds} seconds.`);
      // The outcome waits for the release, so that a caller who tries again at once is let through.
      const freeing = (isWanted: boolean, go: () => unknown): unknown => {
        const pending = isWanted ? free() : undefined;
        return pending ? pending.catch((error: unknown) => new View(jp).report("Idempotent", error)).then(go) : go();
      };
      const succeed = (result: unknown): unknown => freeing(release === "always", () => result);
      const fail = (error: unknown): unknown =>
        freeing(release !== "never", () => {
          throw error;
        });
      let result: unknown;
      try {
        result = jp.proceed();
      } catch (error) {
        return fail(error);
      }
      return isThenable(result) ? result.then(succeed, fail) : succeed(result);
    };

    return keepingPromise(signature, (jp) => {
      const key = JSON.stringify(name) + keyOf("Idempotent", compiled, callOf(jp), byContents);
      const { store } = settings();
      if (!store) return run(jp, lockInMemory(key, seconds * 1000));
      if (!isAsync(signature))
        throw misuse(
          "Idempotent",
          signature,
          "It has to wait for its store, so the call was refused. Make the function async.",
        );
      return lockInStore(store, key, seconds * 1000, subject).then((free) => run(jp, free));
    });
  },
);

/** A repeat is another object, perhaps on another server. So an instance counts only if its properties are all of it. */
function byContents(value: object | symbol): string {
  const names: string[] = [];
  let isOpen = typeof value === "object" && Object.keys(value).length > 0 && kindOf(value) === "Object";
  for (const type of prototypesOf(value)) {
    if (!isOpen || nameOfClass(type) === "Object") break;
    const members = Object.values(Object.getOwnPropertyDescriptors(type));
    isOpen = members.every(
      ({ get, value }) =>
        !get && !/\.#[\w$]|[pP]rivate_?[fF]ield/.test(typeof value === "function" ? String(value) : ""),
    );
    names.push(nameOfClass(type));
  }
  if (isOpen) return names.join();
  throw new TypeError(
    'An argument is a function, or has state that its properties do not show. Give a "key" that names plain data.',
  );
}
