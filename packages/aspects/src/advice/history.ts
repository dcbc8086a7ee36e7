// `@History`
import type { HistoryValues } from "../annotations.js";
import { COUNT, FLAG, NAME, TEXT, advice, misuse, type Advice } from "../calls/options.js";
import { after } from "../calls/promises.js";
import { historiesOf } from "../history.js";
import { named } from "../settings.js";

const rules = { enabled: FLAG, limit: COUNT, veto: TEXT, name: NAME };

export const history: Advice = /* @__PURE__ */ advice<HistoryValues>(
  { annotation: "History", short: "limit", rules },
  (values, signature) => {
    const { limit = 10, veto: given } = values;
    // A write cannot wait, whatever the type of its variable.
    const place = { ...signature, returnType: undefined };
    return (jp) => {
      const { target, args } = jp;
      const [name, previous] = [values.name ?? jp.key ?? signature.name, jp.read()];
      const veto = typeof given === "string" ? named("vetoes", given) : given;
      if (given && !veto)
        throw misuse("History", signature, `There is no veto "${String(given)}". Pass it to configure({ vetoes }).`);

      return after("History", place, veto?.({ target, name: String(name), previous, next: args[0] }), (isVetoed) => {
        if (isVetoed) return;
        jp.proceed();
        const all = historiesOf(jp.kind === "local" ? undefined : (target as object));
        // Before its first value, a field or variable has none.
        const isFirst = previous === undefined && (jp.kind === "local" || !all.has(name));
        all.set(name, [...(all.get(name) ?? []), ...(isFirst ? [] : [previous])].slice(-limit));
      });
    };
  },
);

/** For `@History` on a class or a function: the class's writes to its own instance, or the function's variables. */
export const historyWithin: Advice = (jp, values) =>
  jp.kind === "local" || (jp.target === jp.this && jp.target !== undefined) ? history(jp, values) : jp.proceed();
