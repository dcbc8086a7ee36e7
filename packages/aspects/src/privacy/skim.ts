// The fast part of a search. It goes through plain data, and leaves all else to the general search.
import { isObject } from "../objects.js";
import { keyKinds, type KeyKind } from "./keys.js";
import { maskOfName, type Mask } from "./marks.js";
import type { Memo } from "./memo.js";
import { hasGetterAt, isPlainArray, isPlainRecord } from "./plain.js";

export type Place = [value: unknown, mask: Mask | undefined];

/** It keeps no list of what it has seen, so these also end a cycle. */
const LIMITS = { depth: 12, values: 2500 };

interface Progress {
  kinds: Memo<KeyKind>;
  strings: string[];
  rest: Place[];
  postponed: object[] | undefined;
  room: number;
  /** Counts the properties that are not a string, number or boolean under an ordinary key. */
  nonScalars: number;
}

/**
 * Adds the strings in `root` that are not secret by their place to `strings`, and gives the places that it has not
 * looked into. If it gives up, it adds nothing and gives `undefined`.
 *
 * To read a value without running a getter costs several times as much as to see its key. So with `postponed`, a row of
 * a table is put there unread, if it has the keys of a first row that holds only strings, numbers and booleans.
 */
export function skim(root: object, strings: string[], postponed?: object[]): Place[] | undefined {
  const progress: Progress = { kinds: keyKinds(), strings, rest: [], postponed, room: LIMITS.values, nonScalars: 0 };
  const stringCount = strings.length;
  const postponedCount = postponed?.length ?? 0;
  try {
    if (skimObject(root, 0, progress)) return progress.rest;
  } catch {
    // The general search goes on past a proxy that throws.
  }
  strings.length = stringCount;
  postponed?.splice(postponedCount);
  return undefined;
}

function skimObject(object: object, depth: number, progress: Progress): boolean {
  if (depth > LIMITS.depth) return false;
  if (isPlainArray(object)) return skimArray(object, depth, progress);
  if (isPlainRecord(object)) return skimRecord(object, depth, progress);
  progress.rest.push([object, undefined]);
  return true;
}

function skimArray(list: unknown[], depth: number, progress: Progress): boolean {
  progress.room -= list.length;
  if (progress.room < 0) return false;
  let columns: string[] | undefined;
  for (let index = 0; index < list.length; index++) {
    if (hasGetterAt(list, index)) return false;
    const item = list[index];
    if (typeof item === "string") progress.strings.push(item);
    if (!isObject(item)) continue;
    if (columns && hasKeys(item, columns)) {
      progress.postponed?.push(item);
      continue;
    }
    const before = progress.nonScalars;
    if (!skimObject(item, depth + 1, progress)) return false;
    if (index === 0 && progress.postponed && progress.nonScalars === before && isPlainRecord(item))
      columns = Object.keys(item);
  }
  return true;
}

function hasKeys(row: object, columns: string[]): boolean {
  if (!isPlainRecord(row)) return false;
  let position = 0;
  for (const key in row) if (key !== columns[position++]) return false;
  return true;
}

function skimRecord(record: object, depth: number, progress: Progress): boolean {
  // Unlike `Object.keys`, this makes no list. A key that is inherited has no descriptor, and a getter has no value.
  for (const key in record) {
    const kind = progress.kinds.get(key);
    progress.room--;
    if (progress.room < 0 || kind === "special") return false;
    const value: unknown = Object.getOwnPropertyDescriptor(record, key)?.value;
    if (kind === "other") {
      progress.nonScalars++;
      progress.rest.push([value, maskOfName(key)]);
    } else if (typeof value === "string") {
      progress.strings.push(value);
    } else if (typeof value !== "number" && typeof value !== "boolean") {
      progress.nonScalars++;
      if (isObject(value) && !skimObject(value, depth + 1, progress)) return false;
    }
  }
  return true;
}
