// Values as JSON text. What JSON would change is written as `{ "$": [kind, data] }`, or else refused.
import { isObject, kindOf, nameOfClass } from "../objects.js";

export function toText(value: unknown): string {
  return JSON.stringify(encode(value));
}

export function fromText(text: string): unknown {
  return decode(JSON.parse(text));
}

function mapValues(object: object, change: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}

function encode(value: unknown): unknown {
  const tagged = (kind: string, data?: unknown): object => ({ $: [kind, data] });
  if (value === undefined || typeof value === "bigint") return tagged(typeof value, String(value));
  if (typeof value === "number" && !Number.isFinite(value)) return tagged("number", String(value));
  if (!isObject(value) && typeof value !== "symbol") return value;
  const type = nameOfClass(Object.getPrototypeOf(value) as object | null);
  if (type === "Array") return Array.from(value as unknown[], encode);
  if (type === "Date") return tagged(type, String(Number(value)));
  if (type === "Map" || type === "Set") return tagged(type, Array.from(value as Set<unknown>, encode));
  if (kindOf(value) !== "Object" || (type !== "Object" && Object.getPrototypeOf(value) !== null))
    throw new TypeError(`A ${type || "value of this kind"} cannot be kept in Redis. Give plain data.`);
  const object = mapValues(value as object, encode);
  return "$" in object ? tagged("Object", object) : object;
}

function decode(value: unknown): unknown {
  if (!isObject(value)) return value;
  if (Array.isArray(value)) return value.map(decode);
  if (!("$" in value)) return mapValues(value, decode);
  const [kind, data] = value.$ as [string, never];
  if (kind === "Object") return mapValues(data, decode);
  if (kind === "Map") return new Map(decode(data) as []);
  if (kind === "Set") return new Set(decode(data) as []);
  if (kind === "Date") return new Date(Number(data));
  return kind === "bigint" ? BigInt(data) : kind === "number" ? Number(data) : undefined;
}
