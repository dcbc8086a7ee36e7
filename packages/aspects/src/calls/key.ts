// The key of a call. Each part carries its type and its length, so different arguments cannot give the same text.
import type { Signature } from "weftwork";
import type { Text } from "../annotations.js";
import { isObject, kindOf, nameOfClass, prototypesOf } from "../objects.js";
import { runLambda, type Call } from "./call.js";
import { misuse } from "./options.js";
import { readPath } from "./path.js";
import { compile, namesIn, rootOf, type Compiled } from "./template.js";

/** Names what cannot be told apart by its contents, or else throws. */
export type Identify = (value: object | symbol) => string;

/** Compiles a `key`, and refuses one that would be the same for all calls by a slip. */
export function compileKey(text: Text | undefined, signature: Signature, hasResult = false): Compiled | undefined {
  const compiled = text === undefined ? undefined : compile(text, signature, hasResult);
  if (!Array.isArray(compiled)) return compiled;
  const own = namesIn(signature);
  const isName = (path = ""): boolean => own.includes(/^[\w$]*/.exec(path)?.[0] ?? "");
  for (const part of compiled.filter((part) => typeof part === "string")) {
    // Spring's `#id` and `#p0`, JavaScript's `${id}`, `{id}`, and in a constant also `:id` or the name alone.
    const forms = compiled.length > 1 ? /[#{]\s*([\w$.]+)/g : /(?:[#{:]\s*|^(?=[\w$.[\]]+$))([\w$.]+)/g;
    for (const [all, path = ""] of part.matchAll(forms))
      if (isName(path) || /^[#{]\s*(args|this|context|result|root|[pa]\d)\b/.test(all))
        throw new TypeError(
          `In the key "${String(text)}", ${path} is only text. Write a value as #{${isName(path) ? path : (own[0] ?? "args[0]")}}.`,
        );
  }
  return compiled;
}

/** Without `key`, all the arguments count. With `takesNull`, `null` is a value like any other. */
export function partsOf(annotation: string, key: Compiled | undefined, call: Call, takesNull = false): unknown[] {
  // A mistyped path, or in a lock a missing header, would otherwise make all calls alike.
  const need = (value: unknown, what: string): unknown => {
    if (value !== undefined && (takesNull || value !== null)) return value;
    throw misuse(annotation, call.signature, `${what} is ${value}, so this call has no key.`);
  };
  if (!key) return call.args;
  if (typeof key === "function") return [need(runLambda(key, call), "What the lambda gives")];
  return key.map((part) =>
    typeof part === "string" ? part : need(readPath(rootOf(part, call), part.steps), `#{${part.text}}`),
  );
}

export function keyOf(annotation: string, signature: Signature, parts: unknown[], identify: Identify): string {
  try {
    return encode(parts, identify, new Map());
  } catch (error) {
    throw error instanceof TypeError ? misuse(annotation, signature, error.message) : error;
  }
}

/** An equal value may be another object, or be on another server. So an instance counts only if its properties are all of it. */
export function byContents(value: object | symbol): string {
  const names: string[] = [];
  let isOpen = typeof value === "object" && Object.keys(value).length > 0 && kindOf(value) === "Object";
  for (const type of prototypesOf(value)) {
    if (!isOpen || nameOfClass(type) === "Object") break;
    const members = Object.values(Object.getOwnPropertyDescriptors(type));
    isOpen = members.every(
      ({ get, value }) =>
        !get && !/\.#[\w$]|[pP]rivate_?[fF]ield/.test(typeof value === "function" ? String(value) : ""),
    );
    names.push(nameOfClass(type));
  }
  if (isOpen) return names.join();
  throw new TypeError(
    'An argument is a function, or has state that its properties do not show. Give a "key" that names plain data.',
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
