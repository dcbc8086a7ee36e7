// Finds the schema for a parameter's type, as it is written, among those that `configure` was given.
import { isThenable } from "../calls/promises.js";
import { named } from "../settings.js";
import type { Schema, SchemaResult } from "../types.js";

const NULLISH = ["undefined", "null"];

/** `Order`, and lists and optional values of it, such as `Order[] | undefined`. */
export function schemaOfType(written: string): Schema | undefined {
  const own = named("schemas", written);
  if (own) return own;
  const parts = alternativesOf(written);
  const [type = "", ...others] = parts.filter((part) => !NULLISH.includes(part));
  if (others.length > 0) return undefined;
  if (parts.length > 1) return orNullish(schemaOfType(type), parts);
  const [, grouped] = /^\((.*)\)$/.exec(type) ?? /^Readonly<(.*)>$/.exec(type) ?? [];
  const [, element] = /^(?:readonly )?(.*)\[\]$/.exec(type) ?? /^(?:Readonly)?Array<(.*)>$/.exec(type) ?? [];
  if (element !== undefined) return listOf(schemaOfType(element));
  return grouped === undefined ? named("schemas", type) : schemaOfType(grouped);
}

/** The name of a schema that the type mentions, as `Partial<Order>` does. */
export function schemaMentionedBy(type: string): string | undefined {
  return type.match(/[\p{ID_Continue}$]+(?![\p{ID_Continue}$]|\??:)/gu)?.find((word) => named("schemas", word));
}

function alternativesOf(type: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of type.replaceAll("=>", "=")) {
    depth += Number("<([{".includes(character)) - Number(">)]}".includes(character));
    if (character === "|" && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

function orNullish(schema: Schema | undefined, allowed: string[]): Schema | undefined {
  const isAllowed = (value: unknown): boolean => (value ?? null) === null && allowed.includes(String(value));
  return (
    schema && {
      "~standard": { validate: (value) => (isAllowed(value) ? { value } : schema["~standard"].validate(value)) },
    }
  );
}

function listOf(schema: Schema | undefined): Schema | undefined {
  if (!schema) return undefined;
  const merge = (outcomes: SchemaResult[]): SchemaResult => {
    if (outcomes.every(({ issues }) => !issues)) return { value: outcomes.map((it) => "value" in it && it.value) };
    const at = (position: number) => (issue: NonNullable<SchemaResult["issues"]>[number]) => ({
      message: issue.message,
      path: [position, ...(issue.path ?? [])],
    });
    return { issues: outcomes.flatMap(({ issues = [] }, position) => issues.map(at(position))) };
  };
  const validate = (list: unknown): SchemaResult | Promise<SchemaResult> => {
    if (!Array.isArray(list)) return { issues: [{ message: "Expected an array" }] };
    const outcomes = Array.from(list, (item) => schema["~standard"].validate(item));
    return outcomes.some(isThenable) ? Promise.all(outcomes).then(merge) : merge(outcomes as SchemaResult[]);
  };
  return { "~standard": { validate } };
}
