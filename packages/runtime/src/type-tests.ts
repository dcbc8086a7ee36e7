// The run-time tests of pointcuts. Woven classes carry marks, so these survive minification and know interfaces.
import { isObject } from "./advice.js";
import { shared } from "./shared.js";
import { keyName, toAnnotation, type AnnotationSource } from "./site.js";
import type { Annotation, AnnotationValues } from "./types.js";

/** By prototype, then by the text of the pattern that the class matches. */
const marks = /* @__PURE__ */ shared("marks", () => new WeakMap<object, Map<string, Annotation | undefined>>());

export function mark(type: { prototype: object }, entries: [pattern: string, annotation?: AnnotationSource][]): void {
  marks().set(type.prototype, new Map(entries.map(([pattern, source]) => [pattern, source && toAnnotation(source)])));
}

/** `name` is for classes that were not woven, such as built-in ones. */
export function isA(value: unknown, pattern: string, name?: string): boolean {
  if (value === null || value === undefined) return false;
  for (let prototype = Object.getPrototypeOf(value); prototype; prototype = Object.getPrototypeOf(prototype)) {
    if (marks().get(prototype)?.has(pattern)) return true;
    // Descriptors, so that no getter of the program's runs.
    const type: unknown = name && Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
    if (name && type && isNamed(Object.getOwnPropertyDescriptor(type, "name")?.value, name)) return true;
  }
  return false;
}

export function markedValues(value: unknown, pattern: string): AnnotationValues | undefined {
  return isObject(value) ? marks().get(Object.getPrototypeOf(value))?.get(pattern)?.values : undefined;
}

/** A class is the one function whose `prototype` cannot be written. */
export function isInstance(value: unknown): boolean {
  if (typeof value !== "function") return value !== null && value !== undefined;
  return Object.getOwnPropertyDescriptor(value, "prototype")?.writable !== false;
}

export function isArrayOf(value: unknown, test: (item: unknown) => boolean): boolean {
  return Array.isArray(value) && value.every(test);
}

/** Matches `*` without backtracking. */
export function isNamed(key: unknown, pattern: string): boolean {
  if (key === undefined || isObject(key)) return false;
  const name = keyName(key);
  if (!pattern.includes("*")) return name === pattern;
  const [first = "", ...parts] = pattern.split("*");
  const last = parts.pop() ?? "";
  let at = first.length;
  for (const part of parts) {
    const found = name.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
}
