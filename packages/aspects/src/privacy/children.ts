// What an object holds, read without running any of the program's code.
import { kindOf } from "../objects.js";
import { httpParts } from "./http.js";

/** Gives a property that has a getter as this. */
export const GETTER = /* @__PURE__ */ Symbol("getter");

export function isError(value: unknown): value is Error {
  return value instanceof Error || (typeof value === "object" && value !== null && kindOf(value) === "Error");
}

/** How many `childrenOf` would give, where that is known without listing them. */
export function sizeOf(value: object): number | undefined {
  return Array.isArray(value)
    ? value.length
    : ["Map", "Set"].includes(kindOf(value))
      ? (value as Set<unknown>).size
      : undefined;
}

/** With `isSearch`, it also gives parts that are never shown, but may hold a secret. */
export function* childrenOf(value: object, isSearch = false): Generator<[key: string, child: unknown]> {
  const read = (key: string): [string, unknown] => {
    const descriptor = Object.getOwnPropertyDescriptor(value, key);
    return [key, descriptor?.get ? GETTER : descriptor?.value];
  };
  const kind = kindOf(value);
  let position = 0;
  const http = Array.isArray(value) ? undefined : httpParts(value, isSearch);
  if (http) {
    if (isError(value)) yield* errorParts(value);
    yield* Object.entries(http).filter(([, part]) => part !== undefined);
  } else if (Array.isArray(value)) for (; position < value.length; position++) yield read(String(position));
  else if (kind === "Set") for (const item of value as Set<unknown>) yield [String(position++), item];
  else if (["Map", "Headers", "URLSearchParams"].includes(kind))
    for (const [key, item] of value as Map<unknown, unknown>)
      yield [Object(key) === key ? `(key ${position++})` : String(key), item];
  else if (kind === "URL") yield* urlParts(value as URL);
  else if (!ArrayBuffer.isView(value) && kind !== "String") {
    if (isError(value)) yield* errorParts(value);
    for (const key of Object.keys(value)) yield read(key);
  }
}

function* errorParts(error: Error): Generator<[string, unknown]> {
  for (const key of ["name", "message", "stack", "cause", "errors"])
    if (key in error) yield [key, Reflect.get(error, key)];
}

function urlParts({ protocol, host, pathname, password, searchParams }: URL): [string, unknown][] {
  return Object.entries({ url: `${protocol}//${host}${pathname}`, ...(password && { password }), query: searchParams });
}
