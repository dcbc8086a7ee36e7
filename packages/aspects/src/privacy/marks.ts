// What is secret by its place: a marked parameter or field, or one with a name such as `password`.
import { annotationsOf, type Annotation, type JoinPoint } from "weftwork";
import type { RedactValues } from "../annotations.js";
import { COUNT, NAMES, checked, type Definition } from "../calls/options.js";
import { parsePath } from "../calls/path.js";
import { classOf } from "../objects.js";
import { settings } from "../settings.js";

const SECRET_NAMES = [
  "password",
  "passphrase",
  "secret",
  "token",
  "apiKey",
  "accessToken",
  "refreshToken",
  "clientSecret",
  "privateKey",
  "authorization",
  "cookie",
  "set-cookie",
];

/** Which parts of a value are hidden: all but its last `keep` characters, or else those under `inner`. */
export interface Mask {
  keep?: number;
  inner?: Map<string, Mask>;
}

export const REDACT: Definition<RedactValues> = {
  annotation: "Redact",
  short: "paths",
  rules: { paths: NAMES, keep: COUNT },
};

const WHOLE: Mask = { keep: 0 };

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

function maskOf(given: object): Mask {
  const { paths = [], keep = 0 } = checked(REDACT, given);
  const under = (path: string): Mask =>
    parsePath(path).reduceRight<Mask>((mask, key) => ({ inner: new Map([[key, mask]]) }), { keep });
  return [paths].flat().map(under).reduce(merge, undefined) ?? { keep };
}

function markOf(annotations: Annotation[]): Mask | undefined {
  const marks = annotations.filter(({ name }) => name === "Redact").map(({ values }) => maskOf(values));
  return marks.reduce(merge, undefined);
}

const nameSets = new WeakMap<string[], Set<string>>();

function hasSecretName(key: string): boolean {
  const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");
  const names = settings().secretNames ?? SECRET_NAMES;
  if (!nameSets.has(names)) nameSets.set(names, new Set(names.map(plain)));
  return nameSets.get(names)?.has(plain(key)) === true;
}

const classMasks = new WeakMap<object, Mask | undefined>();

/** What the object's class hides: its marked fields, or all of it. */
export function maskOfClass(value: object): Mask | undefined {
  const prototype = Object.getPrototypeOf(value) as object | null;
  const type = classOf(prototype);
  if (!prototype || !type) return undefined;
  if (!classMasks.has(prototype)) {
    const masks = annotationsOf(type, "Redact").map(({ kind, member = "", values }) => {
      const own = kind === "field" || kind === "accessor" ? { inner: new Map([[member, maskOf(values)]]) } : undefined;
      return kind === "class" ? maskOf(values) : own;
    });
    // `annotationsOf` leaves out what is on a base class itself.
    classMasks.set(prototype, [...masks, maskOfClass(prototype)].reduce(merge, undefined));
  }
  return classMasks.get(prototype);
}

/** The mask of a property, given that of its object. A path goes on through each item of a list. */
export function maskAt(mask: Mask | undefined, key: string): Mask | undefined {
  if (isHidden(mask)) return WHOLE;
  const own = merge(mask?.inner?.get(key), /^\d+$/.test(key) ? mask : undefined);
  return isHidden(own) || !hasSecretName(key) ? own : WHOLE;
}

export interface CallMasks {
  /** For each parameter. */
  parameters: (Mask | undefined)[];
  /** For arguments that have no parameter. */
  surplus: Mask | undefined;
  result: Mask | undefined;
}

export function masksOf(jp: JoinPoint): CallMasks {
  const given = jp.annotation("Redact");
  const ofFunction = given && maskOf(given);
  // A path may start with a name that a parameter takes out of its object.
  const parameters = jp.signature.parameters.map(({ name, annotations }) => {
    const own = markOf(annotations);
    const marked = merge(
      // A path on a parameter may start with its name, as one on the function does.
      merge(own, own?.inner?.get(name)),
      name.startsWith("{") || isHidden(ofFunction) ? ofFunction : ofFunction?.inner?.get(name),
    );
    return isHidden(marked) ? marked : merge(marked, maskAt(undefined, name));
  });
  const whole = isHidden(ofFunction) ? ofFunction : undefined;
  return { parameters, surplus: whole, result: whole ?? ofFunction?.inner?.get("result") };
}
