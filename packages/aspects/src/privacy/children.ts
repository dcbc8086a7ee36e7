// What an object holds, read without running any of the program's code.
import { isError, kindOf, readOwn } from "../objects.js";
import { entityOf, type Entity } from "./entities.js";
import { httpParts } from "./http.js";

export type Child = [key: string, child: unknown];

/** How many `childrenOf` would give, where that is known without listing them. */
export function sizeOf(value: object): number | undefined {
  if (Array.isArray(value)) return value.length;
  return ["Map", "Set"].includes(kindOf(value)) ? (value as Set<unknown>).size : undefined;
}

/** With `isSearch`, it also gives parts that are never shown, but may hold a secret. */
export function* childrenOf(value: object, isSearch = false): Generator<Child> {
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) yield [String(index), readOwn(value, index)];
    return;
  }
  const entity = entityOf(value);
  if (entity) return yield* entityParts(value, entity, isSearch);
  const http = httpParts(value, isSearch);
  if (http) {
    if (isError(value)) yield* errorParts(value);
    yield* Object.entries(http).filter(([, part]) => part !== undefined);
    return;
  }

  const kind = kindOf(value);
  let position = 0;
  if (kind === "Set") {
    for (const item of value as Set<unknown>) yield [String(position++), item];
  } else if (["Map", "Headers", "URLSearchParams"].includes(kind)) {
    for (const [key, item] of value as Map<unknown, unknown>)
      yield [Object(key) === key ? `(key ${position++})` : String(key), item];
  } else if (kind === "URL") {
    yield* urlParts(value as URL);
  } else if (!ArrayBuffer.isView(value) && kind !== "String") {
    if (isError(value)) yield* errorParts(value);
    for (const key of Object.keys(value)) yield [key, readOwn(value, key)];
  }
}

function* entityParts(value: object, { values, previous }: Entity, isSearch: boolean): Generator<Child> {
  yield* values;
  if (!isSearch) return;
  // The program may have put more on it, such as a password that a hook is to hash.
  for (const key of Object.keys(value)) if (!/^[_$]/.test(key)) yield [key, readOwn(value, key)];
  for (const key of Object.keys(previous ?? {})) yield [key, readOwn(previous as object, key)];
}

function* errorParts(error: Error): Generator<Child> {
  for (const key of ["name", "message", "stack", "cause", "errors"])
    if (key in error) yield [key, Reflect.get(error, key)];
}

function urlParts({ protocol, host, pathname, password, searchParams }: URL): Child[] {
  return Object.entries({ url: `${protocol}//${host}${pathname}`, ...(password && { password }), query: searchParams });
}
