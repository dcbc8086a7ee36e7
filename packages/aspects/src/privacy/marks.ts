// What is secret by its place: a marked parameter or field, or one with a secret name.
import { annotationsOf, type Annotation } from "weftwork";
import type { RedactValues } from "../annotations.js";
import { COUNT, NAMES, checked, type Definition } from "../calls/options.js";
import { parsePath } from "../calls/path.js";
import { classOf } from "../objects.js";
import { isSignedObject } from "./credentials.js";
import { secretNames } from "./names.js";

/** Which parts of a value are hidden: all but its last `keep` characters, or else those under `inner`. */
export interface Mask {
  keep?: number;
  inner?: Map<string, Mask>;
  /** Only a word of its name makes it secret. So a number or a boolean, such as a `tokenCount`, is shown. */
  isGuess?: boolean;
}

export const REDACT: Definition<RedactValues> = {
  annotation: "Redact",
  short: "paths",
  rules: { paths: NAMES, keep: COUNT },
};

export const WHOLE: Mask = { keep: 0 };
export const GUESS: Mask = { keep: 0, isGuess: true };

export function isHidden(mask: Mask | undefined): mask is Mask & { keep: number } {
  return mask?.keep !== undefined;
}

export function merge(a: Mask | undefined, b: Mask | undefined): Mask | undefined {
  if (!a || !b) return a ?? b;
  if (isHidden(a) || isHidden(b)) return { keep: Math.min(a.keep ?? Infinity, b.keep ?? Infinity) };
  const inner = new Map(a.inner);
  b.inner?.forEach((mask, key) => inner.set(key, merge(inner.get(key), mask) ?? mask));
  return { inner };
}

export function maskOf(given: object): Mask {
  const { paths = [], keep = 0 } = checked(REDACT, given);
  const under = (path: string): Mask =>
    parsePath(path).reduceRight<Mask>((mask, key) => ({ inner: new Map([[key, mask]]) }), { keep });
  return [paths].flat().map(under).reduce(merge, undefined) ?? { keep };
}

export function markOf(annotations: Annotation[]): Mask | undefined {
  const marks = annotations.filter(({ name }) => name === "Redact").map(({ values }) => maskOf(values));
  return marks.reduce(merge, undefined);
}

const classMasks = /* @__PURE__ */ new WeakMap<object, Mask | undefined>();
/** By prototype: how to get at each marked `#private` field. `maskOfClass` fills it. */
export const readers = /* @__PURE__ */ new WeakMap<object, [read: (instance: object) => unknown, mask: Mask][]>();

/** What the object's class hides, or all of it if it is a signed token. */
export function maskOfObject(value: object): Mask | undefined {
  return isSignedObject(value) ? WHOLE : maskOfClass(value);
}

/** What the object's class hides: its marked fields, or all of it. */
export function maskOfClass(value: object): Mask | undefined {
  return maskOfPrototype(Object.getPrototypeOf(value) as object | null);
}

export function maskOfPrototype(prototype: object | null): Mask | undefined {
  const type = classOf(prototype);
  if (!prototype || !type) return undefined;
  if (!classMasks.has(prototype)) {
    const masks = annotationsOf(type, "Redact").map(({ kind, member = "", values, read }) => {
      const own = kind === "field" || kind === "accessor" ? { inner: new Map([[member, maskOf(values)]]) } : undefined;
      if (read) readers.set(prototype, [...(readers.get(prototype) ?? []), [read, maskOf(values)]]);
      return kind === "class" ? maskOf(values) : own;
    });
    // `annotationsOf` leaves out what is on a base class itself.
    classMasks.set(prototype, [...masks, maskOfClass(prototype)].reduce(merge, undefined));
  }
  return classMasks.get(prototype);
}

/** The mask of a property, given that of its object. A path goes on through each item of a list. */
export function maskAt(mask: Mask | undefined, key: string): Mask | undefined {
  if (isHidden(mask)) return mask.isGuess ? GUESS : WHOLE;
  const marked = mask && merge(mask.inner?.get(key), /^\d+$/.test(key) ? mask : undefined);
  return isHidden(marked) ? marked : (maskOfName(key) ?? marked);
}

export function maskOfName(name: string): Mask | undefined {
  const secrecy = secretNames().secrecyOf(name);
  if (secrecy === "none") return undefined;
  return secrecy === "name" ? WHOLE : GUESS;
}
