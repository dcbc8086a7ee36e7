// `@Validate`
import type { Annotation, JoinPoint, Signature } from "weftwork";
import type { ValidateValues } from "../annotations.js";
import { argumentsOf, isGenerator, isPattern, nameOf } from "../calls/call.js";
import {
  FLAG,
  RECORD,
  advice,
  checked,
  isOwn,
  misuse,
  proceed,
  type Advice,
  type Definition,
  type Rule,
  type Run,
} from "../calls/options.js";
import { after, isThenable, keepingPromise } from "../calls/promises.js";
import { ValidationError, type Issue } from "../errors.js";
import { isObject } from "../objects.js";
import { View } from "../privacy/view.js";
import type { Schema, SchemaResult } from "../types.js";
import { schemaMentionedBy, schemaOfType } from "./schemas-by-type.js";

interface Check {
  /** A parameter's position. */
  position: number;
  schema: Schema | string;
  transform?: boolean;
}

const SCHEMA: Rule = [
  "a Standard Schema, or the name of one",
  (value) => typeof value === "string" || (isObject(value) && "~standard" in value),
];
const VALIDATE: Definition<ValidateValues> = {
  annotation: "Validate",
  rules: { enabled: FLAG, value: SCHEMA, args: RECORD, result: SCHEMA, transform: FLAG },
};

function isMark({ name }: Annotation): boolean {
  return name === "Validate";
}

export const validate: Advice = /* @__PURE__ */ advice(VALIDATE, (values, signature) => {
  const { value, result, transform } = values;
  const isOnFunction = isOwn("Validate", signature);
  const all = [...Object.entries(value ? [value] : []), ...Object.entries(values.args ?? {})];
  const given = all.filter(([, schema]) => schema !== null);
  const checks = given.flatMap(([key, schema]): Check[] => {
    const position = /^\d+$/.test(key) ? Number(key) : signature.parameters.findIndex(({ name }) => name === key);
    if (!SCHEMA[1](schema)) throw new TypeError(`The schema of "${key}" must be ${SCHEMA[0]}.`);
    // On a class, a schema is for the methods that have its parameter.
    if (position < 0 && isOnFunction)
      throw new TypeError(`There is no parameter "${key}". Name one, or give its position.`);
    return position < 0 ? [] : [{ position, schema: schema as Schema | string, transform }];
  });
  if (result && isGenerator(signature)) throw new TypeError('A generator has no "result" to check.');
  if (given.length > 0 || result) return validating(signature, () => checks, result, transform);

  // With no schema, those that are named after the parameters' types hold.
  const warned = new Set<string>();
  const byType = (): Check[] => {
    const found = signature.parameters.flatMap(({ name, type = "", annotations }, position) => {
      const schema = schemaOfType(type);
      const mentioned = !schema && !annotations.some(isMark) && !warned.has(name) && schemaMentionedBy(type);
      if (mentioned) {
        warned.add(name);
        const cause = `"${name}" is not checked: the schema ${mentioned} does not fit its type ${type}. Give the parameter its own, as in @Validate("Name").`;
        console.warn(`warning: ${misuse("Validate", signature, cause).message}`);
      }
      return schema ? [{ position, schema, transform }] : [];
    });
    const hasMarks = signature.parameters.some(({ annotations }) => annotations.some(isMark));
    if (found.length === 0 && isOnFunction && !hasMarks)
      throw misuse(
        "Validate",
        signature,
        "It has no schema. Give one, or pass configure({ schemas }) one for a parameter's type.",
      );
    return found;
  };
  return validating(signature, byType, undefined, transform);
});

export const validateParameters: Advice = /* @__PURE__ */ advice(VALIDATE, (_, signature) => {
  const checks = signature.parameters.flatMap(({ name, type, annotations }, position): Check[] => {
    const values = checked(VALIDATE, annotations.find(isMark)?.values ?? { enabled: false });
    const { value: schema = type, transform, enabled = true } = values;
    if (values.args || values.result)
      throw new TypeError(`The parameter "${name}" takes one schema. Put "args" and "result" on the function.`);
    if (enabled && !schema)
      throw new TypeError(`The parameter "${name}" has no schema. Give one, as in @Validate("Order").`);
    return enabled && schema ? [{ position, schema, transform }] : [];
  });
  return checks.length > 0 ? validating(signature, () => checks) : proceed;
});

function validating(
  signature: Signature,
  checksOf: () => Check[],
  ofResult?: Schema | string,
  transform?: boolean,
): Run {
  const run = (schema: Schema | string, value: unknown): SchemaResult | Promise<SchemaResult> => {
    const found = typeof schema === "string" ? schemaOfType(schema) : schema;
    if (!found)
      throw misuse("Validate", signature, `There is no schema "${String(schema)}". Pass it to configure({ schemas }).`);
    return found["~standard"].validate(value);
  };
  const refuse = (jp: JoinPoint, what: string, found: Issue[], result?: unknown): void => {
    if (found.length === 0) return;
    // A schema's message may quote its input, and the error often goes to a client.
    const view = new View(jp);
    view.returned(result);
    const issues = found.map(({ path, message }) => ({ path, message: String(view.show(message)) }));
    const list = issues.slice(0, 5).map(({ path, message }) => `${path}: ${message}`);
    throw new ValidationError(`${nameOf(signature)} ${what}. ${list.join("; ")}`, issues);
  };
  const accept = (jp: JoinPoint, result: unknown, outcome: SchemaResult): unknown => {
    refuse(jp, "gave an invalid result", issuesOf("result", outcome), result);
    return transform && !outcome.issues ? outcome.value : result;
  };
  const checkResult = (jp: JoinPoint, result: unknown): unknown => {
    if (!ofResult) return result;
    if (isThenable(result)) return result.then(async (settled) => accept(jp, settled, await run(ofResult, settled)));
    return after("Validate", signature, run(ofResult, result), (outcome) => accept(jp, result, outcome));
  };

  return keepingPromise(signature, (jp) => {
    const [checks, values] = [checksOf(), argumentsOf(jp)];
    const outcomes = checks.map(({ position, schema }) =>
      run(schema, position < values.length ? values[position] : jp.args[position]),
    );
    const all = outcomes.some(isThenable) ? Promise.all(outcomes) : (outcomes as SchemaResult[]);
    return after("Validate", signature, all, (settled) => {
      let args = jp.args;
      const issues = checks.flatMap(({ position, transform }, n) => {
        const [outcome, parameter] = [settled[n] as SchemaResult, signature.parameters[position]];
        if (transform && !outcome.issues) {
          args = parameter?.rest
            ? [...args.slice(0, position), ...(outcome.value as unknown[])]
            : Object.assign([...args], { [position]: outcome.value });
        }
        return issuesOf(parameter && !isPattern(parameter.name) ? parameter.name : `args.${position}`, outcome);
      });
      refuse(jp, "got invalid arguments", issues);
      return checkResult(jp, jp.proceed(args));
    });
  });
}

function issuesOf(root: string, { issues }: SchemaResult): Issue[] {
  // A failure is one even if it lists nothing.
  const listed = issues?.length === 0 ? [{ message: "Invalid", path: [] }] : (issues ?? []);
  return listed.map(({ message, path = [] }) => ({
    path: [root, ...path.map((step) => String(typeof step === "object" ? step.key : step))].join("."),
    message,
  }));
}
