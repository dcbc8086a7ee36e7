// Every join point is of this one class, so advice that many places share stays monomorphic. The constructor only
// stores, which lets the optimiser drop the object once it has inlined the advice.
import { describe, keyName, valuesAt, type AnnotationSource, type Site } from "./site.js";
import type { AnnotationValues, JoinPoint, JoinPointKind, Signature } from "./types.js";

/** The function that is run or called, or the one that reads and writes a place. */
export type Body = (this: unknown, ...args: unknown[]) => unknown;

/** The rest of a chain of advice. */
export type Next = (
  site: Site,
  self: unknown,
  target: unknown,
  key: PropertyKey | undefined,
  body: Body,
  args: unknown[],
) => unknown;

export class WovenJoinPoint implements JoinPoint {
  declare readonly this: unknown;
  declare readonly target: unknown;
  declare readonly args: unknown[];
  declare readonly key: PropertyKey | undefined;
  declare isProceeding: boolean;
  declare readonly site: Site;
  declare readonly body: Body | undefined;
  declare readonly next: Next | undefined;

  constructor(
    site: Site,
    self: unknown,
    target: unknown,
    args: unknown[],
    key?: PropertyKey,
    body?: Body,
    next?: Next,
  ) {
    this.this = self;
    this.target = target;
    this.args = args;
    this.key = key;
    this.isProceeding = false;
    this.site = site;
    this.body = body;
    this.next = next;
  }

  get kind(): JoinPointKind {
    return describe(this.site).source.kind;
  }

  get signature(): Signature {
    return describe(this.site).signature;
  }

  get enclosing(): Signature | undefined {
    const { enclosing } = describe(this.site).source;
    return enclosing && describe(enclosing).signature;
  }

  annotation<Values>(name: string): Values | undefined {
    const { annotations = [], classAnnotations = [] } = describe(this.site).source;
    const position = [...annotations, ...classAnnotations].findIndex((source) => countsAs(source, name));
    return valuesAt(this.site, position) as Values | undefined;
  }

  // V8 keeps the receiver of a method that is on the stack, for stack traces. As a method, this would have the join
  // point and its arguments allocated at each call, which costs more than all the rest. A bound function is inlined.
  get proceed(): (args?: unknown[]) => unknown {
    return proceed.bind(undefined, this);
  }

  read(): unknown {
    if (!["get", "set", "local"].includes(this.kind)) misuse(this, "Only get, set and local have a place to read");
    const { target, key, body } = this;
    return body ? body(target, key) : (target as Record<PropertyKey, unknown>)[key as PropertyKey];
  }

  toString(): string {
    const { declaringType, name } = this.signature;
    const prefix = declaringType && this.kind !== "staticinitialization" ? `${declaringType}.` : "";
    return `${this.kind}(${prefix}${this.key === undefined ? name : keyName(this.key)})`;
  }
}

const proceed = (joinPoint: WovenJoinPoint, given?: unknown[]): unknown => {
  const { next } = joinPoint;
  // Only what is given is tested, as the test too would have the arguments allocated.
  if (!next || (given !== undefined && !Array.isArray(given)))
    misuse(joinPoint, "Only around advice can proceed, with an array of arguments or none");
  joinPoint.isProceeding = true;
  const result = next(
    joinPoint.site,
    joinPoint.this,
    joinPoint.target,
    joinPoint.key,
    joinPoint.body as Body,
    given ?? joinPoint.args,
  );
  joinPoint.isProceeding = false;
  return result;
};

/** Like `jp.annotation`, but lists the values of each one where the member, or else its class, has several. */
export function annotationsAt<Values extends object = AnnotationValues>(jp: JoinPoint, name: string): Values[] {
  const { site } = jp as WovenJoinPoint;
  const { annotations = [], classAnnotations = [] } = describe(site).source;
  const valuesIn = (list: AnnotationSource[], offset: number): Values[] =>
    list.flatMap((source, position) => (countsAs(source, name) ? [valuesAt(site, offset + position) as Values] : []));
  const own = valuesIn(annotations, 0);
  return own.length > 0 ? own : valuesIn(classAnnotations, annotations.length);
}

function countsAs(source: AnnotationSource, name: string): boolean | undefined {
  return source.name === name || source.is?.includes(name);
}

function misuse(joinPoint: JoinPoint, rule: string): never {
  throw new TypeError(`${rule}. This is ${joinPoint}.`);
}
