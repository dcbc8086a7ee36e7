// Reads an annotation's values, once for each place. A comment has no type checker, so they are checked here.
import { annotationsAt, type JoinPoint, type Signature } from "weftwork";
import { nameOf } from "./call.js";

/** What a value must be, and the test for that. */
export type Rule = [expected: string, test: (value: unknown) => boolean];

export const ANY: Rule = ["anything", () => true];
export const FLAG: Rule = ["true or false", (value) => typeof value === "boolean"];
export const NAME: Rule = ["a string", (value) => typeof value === "string"];
export const NAMES: Rule = ["a string or a list of strings", (value) => [value].flat().every(NAME[1])];
export const TEXT: Rule = ["a string or a lambda", (value) => typeof value === "string" || typeof value === "function"];
export const RECORD: Rule = ["an object", (value) => typeof value === "object" && value !== null];
export const COUNT: Rule = ["a whole number above 0", (value) => Number.isSafeInteger(value) && (value as number) > 0];
export const SPAN: Rule = ["a number above 0", (value) => Number.isFinite(value) && (value as number) > 0];
export const WAIT: Rule = [
  "a number from 0 to 2147483647",
  (value) => typeof value === "number" && value >= 0 && value < 2 ** 31,
];

/** Whether the annotation is on the function itself, and not on its class. */
export function isOwn(annotation: string, { annotations }: Signature): boolean {
  return annotations.some(({ name }) => name === annotation);
}

export function oneOf(choices: string[]): Rule {
  return [`one of ${choices.join(", ")}`, (value) => choices.includes(value as string)];
}

export function either(first: Rule, second: Rule): Rule {
  return [`${first[0]}, or ${second[0]}`, (value) => first[1](value) || second[1](value)];
}

export interface Definition<Values> {
  annotation: string;
  /** The key that `value` is short for. */
  short?: keyof Values;
  rules: { [Key in Exclude<keyof Values, "value">]-?: Rule } & { value?: Rule };
}

export type Run = (jp: JoinPoint) => unknown;
export type Advice = (jp: JoinPoint, values?: object) => unknown;

/** A mistake in an annotation. */
export function misuse(annotation: string, signature: Signature, cause: string): TypeError {
  return new TypeError(`${signature.file}:${signature.line}: @${annotation} on ${nameOf(signature)}: ${cause}`);
}

export function checked<Values extends object>({ short, rules }: Definition<Values>, given: object): Values {
  const all: Record<string, Rule | undefined> = { ...rules };
  const entries = Object.entries(given).map(([written, value]): [string, unknown] => {
    const key = written === "value" && short ? String(short) : written;
    const rule = Object.hasOwn(all, key) ? all[key] : undefined;
    if (!rule) throw new TypeError(`It has no option "${key}". Use one of: ${Object.keys(all).join(", ")}.`);
    if (key !== written && Object.hasOwn(given, key))
      throw new TypeError(`"value" is short for "${key}". Give only one.`);
    // `undefined` is no way to ask for the default: in `@Authorize(policy)` it comes from a fault, such as an import cycle.
    if (!rule[1](value)) throw new TypeError(`"${key}" must be ${rule[0]}.`);
    return [key, value];
  });
  return Object.fromEntries(entries) as Values;
}

/** A signature holds what each advice has prepared for it. To look that up in a WeakMap would cost more than the advice. */
const PREPARED = /* @__PURE__ */ Symbol("prepared");
type Prepared = { [PREPARED]?: Run[] };
let slots = 0;

/** Makes around advice. `prepare` runs once for each place, and gives what runs at each call. */
export function advice<Values extends object>(
  definition: Definition<Values>,
  prepare: (values: Values, signature: Signature) => Run,
): Advice {
  return preparedOnce(definition.annotation, ({ signature }, given) => {
    const values = checked(definition, given);
    return isEnabled(values) ? prepare(values, signature) : proceed;
  });
}

/** The same, for an annotation that may be written several times on one function or class. */
export function repeatableAdvice<Values extends object>(
  definition: Definition<Values>,
  prepare: (all: Values[], signature: Signature) => Run,
): Advice {
  return preparedOnce(definition.annotation, (jp, first) => {
    const written = annotationsAt<object>(jp, definition.annotation);
    // Otherwise those are another library's, of the same name.
    const own = written.includes(first) ? written : [first];
    const all = own.map((given) => checked(definition, given)).filter(isEnabled);
    return all.length > 0 ? prepare(all, jp.signature) : proceed;
  });
}

function isEnabled(values: object): boolean {
  return !("enabled" in values && values.enabled === false);
}

function preparedOnce(annotation: string, prepare: (jp: JoinPoint, given: object) => Run): Advice {
  const slot = slots++;
  const first = (jp: JoinPoint, given: object): Run => {
    const { signature } = jp;
    try {
      const run = prepare(jp, given);
      if (!(PREPARED in signature)) Object.defineProperty(signature, PREPARED, { value: [] });
      ((signature as Prepared)[PREPARED] as Run[])[slot] = run;
      return run;
    } catch (error) {
      throw error instanceof TypeError ? misuse(annotation, signature, error.message) : error;
    }
  };
  return (jp, given) => ((jp.signature as Prepared)[PREPARED]?.[slot] ?? first(jp, given ?? {}))(jp);
}

export function proceed(jp: JoinPoint): unknown {
  return jp.proceed();
}
