import { shared } from "./shared.js";
import type { Logger, Settings, WinstonLogger } from "./types.js";
import { noteWoven, warnIfUnwoven } from "./weaving.js";

const REGISTRIES = ["policies", "schemas", "conditions", "replacements", "vetoes", "transactions", "stores"] as const;
const OTHERS = [
  "logger",
  "auditLogger",
  "secretNames",
  "meter",
  "onMetric",
  "semanticConventions",
  "store",
  "keySecret",
  "profiles",
  "onError",
];

type Registry = (typeof REGISTRIES)[number];

export const settings: () => Settings<Logger | WinstonLogger> = /* @__PURE__ */ shared("settings", () => ({}));

/** Changes the settings that are given. Named policies, schemas and so on are added to those that are there. */
export function configure(changes: Settings<Logger | WinstonLogger>): void;
// Weaving adds the second argument.
export function configure(changes: Settings<Logger | WinstonLogger>, proof?: unknown): void {
  const known = [...OTHERS, ...REGISTRIES];
  const unknown = Object.keys(changes).find((key) => !known.includes(key));
  if (unknown) throw new TypeError(`configure() has no setting "${unknown}". Use one of: ${known.join(", ")}.`);
  // With no prototype, a name such as "constructor" finds nothing.
  const merged = REGISTRIES.filter((key) => changes[key]).map((key) => [
    key,
    { __proto__: null, ...settings()[key], ...changes[key] },
  ]);
  Object.assign(settings(), changes, Object.fromEntries(merged));
  if (proof === "woven") noteWoven();
  if (changes.policies) warnIfUnwoven();
}

/** What `configure` was given under that name. */
export function named<Key extends Registry>(
  registry: Key,
  name: string,
): NonNullable<Settings[Key]>[string] | undefined {
  return settings()[registry]?.[name] as NonNullable<Settings[Key]>[string] | undefined;
}
