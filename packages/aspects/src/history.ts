// Where `@History` keeps earlier values.
import { shared } from "./shared.js";

type ByName = Map<PropertyKey, unknown[]>;

const histories = /* @__PURE__ */ shared("histories", () => ({
  fields: new WeakMap<object, ByName>(),
  variables: new Map() as ByName,
}));

/** The lists of an object's fields, or else those of variables. */
export function historiesOf(target: object | undefined): ByName {
  const { fields, variables } = histories();
  if (target && !fields.has(target)) fields.set(target, new Map());
  return (target && fields.get(target)) || variables;
}

/** The earlier values of a variable, or of an object's field, oldest first. */
export function historyOf(variable: string): unknown[];
export function historyOf(target: object, field: PropertyKey): unknown[];
export function historyOf(subject: object | string, field: PropertyKey = ""): unknown[] {
  return [
    ...((typeof subject === "string" ? historiesOf(undefined).get(subject) : historiesOf(subject).get(field)) ?? []),
  ];
}
