// `@Authorize`. Only a policy that says `true` lets the call through.
import { asCaller } from "weftwork";
import type { AuthorizeValues } from "../annotations.js";
import { callOf, isGenerator, nameOf, runLambda } from "../calls/call.js";
import { ANY, FLAG, TEXT, advice, misuse, type Advice } from "../calls/options.js";
import { after, isThenable, keepingPromise } from "../calls/promises.js";
import { AuthorizationError } from "../errors.js";
import { named } from "../settings.js";

const rules = { enabled: FLAG, policy: TEXT, data: ANY };

export const authorize: Advice = /* @__PURE__ */ advice<AuthorizeValues>(
  { annotation: "Authorize", short: "policy", rules },
  (values, signature) => {
    const { policy: given = "default", data } = values;
    const label = typeof given === "string" ? `the policy "${given}"` : "its policy";
    const failed = (cause: unknown): never => {
      throw new AuthorizationError(`${nameOf(signature)} was refused, as ${label} failed.`, { cause });
    };

    const isLate = isGenerator(signature);

    return keepingPromise(signature, (jp) => {
      const policy = typeof given === "string" ? named("policies", given) : given;
      if (!policy)
        throw misuse(
          "Authorize",
          signature,
          `There is no policy "${String(given)}". Pass it to configure({ policies }).`,
        );
      let verdict: unknown;
      try {
        const call = callOf(jp, data, isLate);
        verdict = isLate ? asCaller(jp, () => runLambda(policy, call)) : runLambda(policy, call);
      } catch (error) {
        failed(error);
      }
      if (verdict === true) return jp.proceed();
      return after(
        "Authorize",
        signature,
        isThenable(verdict) ? verdict.then(undefined, failed) : verdict,
        (settled) => {
          if (settled !== true) throw new AuthorizationError(`${nameOf(signature)} was refused by ${label}.`);
          return jp.proceed();
        },
      );
    });
  },
);
