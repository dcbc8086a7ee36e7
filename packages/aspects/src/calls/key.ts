// The key of a call. Each part carries its type and its length, so different arguments cannot give the same text.
import { isObject, kindOf, nameOfClass } from "../objects.js";
import { runLambda, type Call } from "./call.js";
import { misuse } from "./options.js";
import { readPath } from "./path.js";
import { rootOf, type Compiled } from "./template.js";

/** Names what cannot be told apart by its contents, or else throws. */
export type Identify = (value: object | symbol) => string;

/** Without `key`, all the arguments count. */
export function keyOf(annotation: string, key: Compiled | undefined, call: Call, identify: Identify): string {
  try {
    return encode(key ? partsOf(key, call) : call.args, identify, new Map());
  } catch (error) {
    throw error instanceof TypeError ? misuse(annotation, call.signature, error.message) : error;
  }
}

function partsOf(key: Compiled, call: Call): unknown[] {
  // A mistyped path would otherwise make all calls alike.
  const need = (value: unknown, what: string): unknown => {
    if (value === undefined) throw new TypeError(`${what} is undefined, so this call has no key.`);
    return value;
  };
  if (typeof key === "function") return [need(runLambda(key, call), "What the lambda gives")];
  return key.map((part) =>
    typeof part === "string" ? part : need(readPath(rootOf(part, call), part.steps), `#{${part.text}}`),
  );
}

function encode(value: unknown, identify: Identify, seen: Map<object, number>): string {
  if (typeof value === "symbol" || typeof value === "function") return tagged("ref", identify(value));
  if (!isObject(value)) return tagged(typeof value, Object.is(value, -0) ? "-0" : String(value));
  if (seen.has(value)) return tagged("again", String(seen.get(value)));
  seen.set(value, seen.size);

  const each = (values: Iterable<unknown>): string =>
    Array.from(values, (inner) => encode(inner, identify, seen)).join("");
  const kind = kindOf(value);
  const content = builtInContent(kind, value);
  const own = ArrayBuffer.isView(value) ? [] : Reflect.ownKeys(value);
  // An array's keys are in order already, and the order of an object's has no meaning.
  const keys = kind === "Array" ? own : own.sort((a, b) => (String(a) < String(b) ? -1 : 1));
  const prototype = Object.getPrototypeOf(value) as object | null;
  const isPlain = content
    ? nameOfClass(prototype) === kind || nameOfClass(prototype) === "Buffer"
    : kind === "Object" && (!prototype || (!Object.getPrototypeOf(prototype) && nameOfClass(prototype) === "Object"));
  const properties = keys.flatMap((key) => [key, Reflect.get(value, key) as unknown]);
  return tagged(
    kind,
    tagged("of", isPlain ? "" : identify(value)) + tagged("in", each(content ?? [])) + each(properties),
  );
}

function tagged(type: string, text: string): string {
  return `${type.length}:${type}${text.length}:${text}`;
}

/** What a built-in object holds apart from its properties. */
function builtInContent(kind: string, value: object): Iterable<unknown> | undefined {
  if (ArrayBuffer.isView(value)) return [new Uint8Array(value.buffer, value.byteOffset, value.byteLength).join()];
  if (kind === "ArrayBuffer") return [new Uint8Array(value as ArrayBuffer).join()];
  if (kind === "Map" || kind === "Set") return value as Iterable<unknown>;
  if (kind === "Date") return [(value as Date).getTime()];
  if (kind === "RegExp" || kind === "URL" || kind === "URLSearchParams") return [String(value)];
  return kind === "Array" ? [] : undefined;
}
