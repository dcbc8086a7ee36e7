// `@When` and `@ReplaceWith`
import type { Signature } from "weftwork";
import type { ReplaceWithValues, WhenValues } from "../annotations.js";
import { callOf, runLambda } from "../calls/call.js";
import {
  ANY,
  FLAG,
  NAMES,
  RECORD,
  TEXT,
  advice,
  either,
  misuse,
  proceed,
  type Advice,
  type Run,
} from "../calls/options.js";
import { after, keepingPromise } from "../calls/promises.js";
import { readPath } from "../calls/path.js";
import { compile, rootOf, type Hole } from "../calls/template.js";
import { named, settings } from "../settings.js";
import { isObject } from "../objects.js";
import { nodeProcess } from "../shared.js";
import type { Condition } from "../types.js";

function isActive(profile: string | string[]): boolean {
  const env = nodeProcess()?.env ?? {};
  const active =
    settings().profiles ?? (env.WEFTWORK_PROFILES || env.NODE_ENV || "").split(",").map((name) => name.trim());
  const wanted = [profile].flat().filter((name) => !name.startsWith("!"));
  const isRuledOut = active.some((name) => [profile].flat().includes(`!${name}`));
  return !isRuledOut && (wanted.length === 0 || wanted.some((name) => active.includes(name)));
}

function conditionOf(annotation: string, given: string | Condition, signature: Signature): Condition {
  if (typeof given === "function") return given;
  if (!given.includes("#{")) {
    return (params, call) => {
      const found = named("conditions", given);
      if (!found)
        throw misuse(annotation, signature, `There is no condition "${given}". Pass it to configure({ conditions }).`);
      return found(params, call);
    };
  }
  if (!/^!?#\{[^{}]*\}$/.test(given))
    throw new TypeError('A condition is "#{path}" or "!#{path}". For more, write a lambda.');
  const hole = (compile(given, signature) as Hole[])[1] as Hole;
  return (_, call) => Boolean(readPath(rootOf(hole, call), hole.steps)) !== given.startsWith("!");
}

/** Runs `yes` where both the profile and the condition hold. */
function choosing(
  annotation: string,
  { profile = [], condition }: Pick<WhenValues, "profile" | "condition">,
  signature: Signature,
  yes: Run,
  no: Run,
): Run {
  const test = condition === undefined ? () => true : conditionOf(annotation, condition, signature);
  return keepingPromise(signature, (jp) =>
    after(annotation, signature, isActive(profile) && runLambda(test, callOf(jp)), (holds) => (holds ? yes : no)(jp)),
  );
}

export const when: Advice = /* @__PURE__ */ advice<WhenValues>(
  {
    annotation: "When",
    rules: {
      enabled: FLAG,
      profile: NAMES,
      condition: TEXT,
      value: /* @__PURE__ */ either(NAMES, TEXT),
      otherwise: ANY,
    },
  },
  ({ value, ...values }, signature) => {
    const isCondition = typeof value === "function" || (typeof value === "string" && value.includes("#{"));
    const all = { ...(isCondition ? { condition: value } : { profile: value }), ...values };
    if (all.profile === undefined && !("condition" in all))
      throw new TypeError('It needs a "profile" or a "condition".');
    return choosing("When", all as WhenValues, signature, proceed, () => values.otherwise);
  },
);

export const replaceWith: Advice = /* @__PURE__ */ advice<ReplaceWithValues>(
  {
    annotation: "ReplaceWith",
    short: "with",
    rules: { enabled: FLAG, profile: NAMES, condition: TEXT, with: /* @__PURE__ */ either(TEXT, RECORD) },
  },
  ({ with: given, ...conditions }, signature) => {
    if (given === undefined) throw new TypeError('It needs "with": the method or function to run.');
    // On a class, the method that replaces the others is not replaced itself.
    if (given === signature.name && signature.declaringType) return proceed;

    const methodOf = (owner: unknown, name: string): unknown =>
      isObject(owner) && !(name in Object.prototype) && name !== "prototype" ? Reflect.get(owner, name) : undefined;
    const replace: Run = (jp) => {
      const found = typeof given === "string" ? (methodOf(jp.this, given) ?? named("replacements", given)) : given;
      const [self, method] = typeof found === "function" ? [jp.this, found] : [found, methodOf(found, signature.name)];
      if (typeof method === "function") return Reflect.apply(method, self, jp.args) as unknown;
      const cause = found ? `The replacement has no method ${signature.name}.` : `There is no "${String(given)}".`;
      throw misuse(
        "ReplaceWith",
        signature,
        `${cause} Name a method of the class, or pass it to configure({ replacements }).`,
      );
    };
    return choosing("ReplaceWith", conditions, signature, replace, proceed);
  },
);
