// Breakers and bulkheads that several functions share.
import { shared } from "../shared.js";

interface Named {
  options: string;
  value: unknown;
}

const all = /* @__PURE__ */ shared("breakers and bulkheads", () => new Map<string, Named>());

/** Functions that give the same `name` have one between them. */
export function sharedByName<Value>(
  kind: string,
  name: string | undefined,
  options: object,
  create: () => Value,
): Value {
  if (name === undefined) return create();
  const key = `${kind} ${name}`;
  const named = all().get(key) ?? { options: JSON.stringify(options), value: create() };
  if (named.options !== JSON.stringify(options))
    throw new TypeError(`Another function has "${name}" with other options. Give both the same.`);
  all().set(key, named);
  return named.value as Value;
}
