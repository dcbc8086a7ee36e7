// What weaving adds to a class as it is defined.
import { shared } from "./shared.js";
import { toAnnotation, type AnnotationSource } from "./site.js";
import type { Annotation } from "./types.js";

type Class = abstract new (...args: never[]) => unknown;

/** What an annotation is written on. */
export interface AnnotationPlace {
  readonly kind: "class" | "method" | "accessor" | "field" | "parameter";
  /** `new` for the constructor. */
  readonly member?: string;
  readonly static?: boolean;
  /** The position of a parameter. */
  readonly index?: number;
  /** For a guard on a `#private` field: gives the field of an instance. */
  readonly read?: (instance: object) => unknown;
}

type Entry = [AnnotationPlace, AnnotationSource, AnnotationPlace["read"]?];

const retained = /* @__PURE__ */ shared("retained", () => new WeakMap<object, Entry[]>());
/** By name, and then by file. A class that is defined again takes the place of the last. */
const named = /* @__PURE__ */ shared("named", () => new Map<string, Map<string, Class>>());

export function retain(type: Class, entries: Entry[], name?: string, file = ""): void {
  retained().set(type, entries);
  if (name) named().set(name, (named().get(name) ?? new Map<string, Class>()).set(file, type));
}

/** The classes that have this name in their source, and a retained guard on themselves or on a field. */
export function classesNamed(name: string): Class[] {
  return [...(named().get(name)?.values() ?? [])];
}

/**
 * Lists the annotations on a class and its members, with those on members of its base classes. Only annotations that
 * are declared with `retain` are there. `name` picks one annotation, and those that count as it.
 */
export function annotationsOf(type: Class, name?: string): (AnnotationPlace & Annotation)[] {
  const found = new Map<string, AnnotationPlace & Annotation>();
  for (let owner: object | null = type; owner; owner = Object.getPrototypeOf(owner) as object | null) {
    const nearer = new Set(found.keys());
    for (const [position, [place, source, read]] of (retained().get(owner) ?? []).entries()) {
      const key = JSON.stringify([place, source.name]);
      const isWanted = name === undefined || source.name === name || source.is?.includes(name);
      if (isWanted && !nearer.has(key) && (owner === type || place.kind !== "class")) {
        found.set(found.has(key) ? `${key}${position}` : key, {
          ...place,
          ...(read && { read }),
          ...toAnnotation(source),
        });
      }
    }
  }
  return [...found.values()];
}

/** Copies a mixin's methods, accessors and static members. What the class has or inherits stays. */
export function introduce(type: Class, mixin: Class): void {
  copyMissing(type.prototype as object, mixin.prototype as object, Object.prototype);
  copyMissing(type, mixin, Function.prototype);
}

/** Gives an instance the fields that a new instance of the mixin has. */
export function adoptFields(instance: object, mixin: new () => object): void {
  copyMissing(instance, new mixin(), mixin.prototype as object);
}

function copyMissing(to: object, from: object, end: object): void {
  const has = (key: PropertyKey): boolean => {
    let owner: object | null = to;
    while (owner && owner !== end && !Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner) as object | null;
    return owner !== null && owner !== end;
  };
  for (
    let source: object | null = from;
    source && source !== end;
    source = Object.getPrototypeOf(source) as object | null
  ) {
    for (const key of Reflect.ownKeys(source).filter((key) => !has(key))) {
      Object.defineProperty(to, key, Object.getOwnPropertyDescriptor(source, key) ?? {});
    }
  }
}

/** A class decorator. It takes back the parameter types that the compiler records for a constructor that weaving added. */
export function inheritParameterTypes(type: Class): void {
  (Reflect as { deleteMetadata?(key: string, target: object): boolean }).deleteMetadata?.("design:paramtypes", type);
}
