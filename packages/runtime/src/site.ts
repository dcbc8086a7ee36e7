// The part of a join point that is the same at every run. Woven code has a function for each place, which gives the
// short form below. It is expanded once, when advice first asks.
import type { Annotation, AnnotationValues, JoinPointKind, Signature } from "./types.js";

export interface AnnotationSource {
  name: string;
  args?: unknown[];
  /** Gives a decorator's arguments, or nothing until its class has been defined. */
  computed?: () => unknown[] | undefined;
  /** The first computed argument is written as an object literal. */
  spreads?: boolean;
  defaults?: AnnotationValues;
  is?: string[];
}

interface SiteSource extends Omit<Signature, "modifiers" | "throws" | "parameters" | "annotations"> {
  kind: JoinPointKind;
  modifiers?: string[];
  throws?: string[];
  /** The value of a function's computed key. */
  key?: unknown;
  callee?: string;
  parameters?: { name: string; type?: string; rest?: true; annotations?: AnnotationSource[] }[];
  annotations?: AnnotationSource[];
  classAnnotations?: AnnotationSource[];
  otherAnnotations?: AnnotationSource[];
  enclosing?: Site;
}

interface Description {
  source: SiteSource;
  signature: Signature;
  /** The member's, then its class's, then others that advice binds. */
  annotations: Annotation[];
}

export interface Site {
  /** A string is the same, as JSON. */
  (): SiteSource | string;
  description?: Description;
}

export function toAnnotation({ name, args = [], computed, spreads, defaults }: AnnotationSource): Annotation {
  const valuesOf = (given: unknown[], isObject?: boolean): AnnotationValues => ({
    ...defaults,
    ...(isObject ? (given[0] as object) : given.length > 0 && { value: given[0] }),
  });
  if (!computed) {
    return { name, args, values: valuesOf(args, typeof args[0] === "object" && !!args[0] && !Array.isArray(args[0])) };
  }
  let values: AnnotationValues | undefined;
  return {
    name,
    get args() {
      const given = computed();
      // Defaults in their place could make a guard let a call through.
      if (!given)
        throw new Error(`The arguments of @${name} are not evaluated until its class is defined. Use literals.`);
      return given;
    },
    get values() {
      return (values ??= valuesOf(this.args, spreads));
    },
  };
}

/** As a function's `name` has it. */
export function keyName(key: unknown): string {
  return typeof key === "symbol" ? `[${key.description}]` : String(key);
}

export function describe(site: Site): Description {
  return (site.description ??= expand(site()));
}

function expand(given: SiteSource | string): Description {
  const source = typeof given === "string" ? (JSON.parse(given) as SiteSource) : given;
  const { name, key, declaringType, file, line, modifiers = [], returnType, throws = [], parameters = [] } = source;
  const toList = (sources: AnnotationSource[] = []): Annotation[] => sources.map(toAnnotation);
  const signature: Signature = {
    // Converting an object would run its code.
    name: key === undefined || Object(key) === key ? name : keyName(key),
    ...(declaringType && { declaringType }),
    file,
    line,
    modifiers,
    ...(returnType && { returnType }),
    ...(source.namesakes && { namesakes: source.namesakes }),
    ...(source.closure && { closure: true }),
    throws,
    parameters: parameters.map((parameter) => ({ ...parameter, annotations: toList(parameter.annotations) })),
    annotations: toList(source.annotations),
  };
  const others = [...toList(source.classAnnotations), ...toList(source.otherAnnotations)];
  return { source, signature, annotations: [...signature.annotations, ...others] };
}

/** The values of a bound annotation. */
export function valuesAt(site: Site, position: number): AnnotationValues | undefined {
  return describe(site).annotations[position]?.values;
}
