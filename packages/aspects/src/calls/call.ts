// One call, as templates and lambdas see it.
import { asCaller, type JoinPoint, type Parameter, type Signature } from "weftwork";
import { currentContext } from "./context.js";
import { parsePath, readPath } from "./path.js";

// A decorator's type cannot see the parameters of the method that it is on.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Untyped = any;

/** The arguments, by the names of their parameters. */
export type Params = Record<string, Untyped>;

export interface Call {
  args: Untyped[];
  this: Untyped;
  /** Once the function has returned. */
  result: Untyped;
  /** What `withContext` was given. */
  context: Untyped;
  /** The `data` of `@Authorize`. */
  data: Untyped;
  signature: Signature;
  /** The arguments whose parameters have this annotation. With `@ShopCode("shop.code")`, what is at that path in them. */
  annotated(name: string): Untyped[];
}

export type Lambda<Result> = (params: Params, call: Call) => Result;

/** Such as `Bank.deposit`. */
export function nameOf({ declaringType, name }: Signature): string {
  return declaringType ? `${declaringType}.${name}` : name;
}

/** Tells a function from all others, and is the same on each server. */
export function sourceOf(signature: Signature): string {
  return `${signature.file} ${nameOf(signature)}${signature.namesakes ? ` ${signature.namesakes + 1}` : ""}`;
}

/** What each parameter is given. A rest parameter has a list. */
export function argumentsOf({ signature, args }: Pick<JoinPoint, "signature" | "args">): unknown[] {
  return signature.parameters.map(({ rest }, position) => (rest ? args.slice(position) : args[position]));
}

/** Whether a parameter takes its argument apart, and so has no name of its own. */
export function isPattern(name: string): boolean {
  return /^[{[]/.test(name);
}

/** The names that a parameter binds as they are. For `{ id, size = 1, a: b }`, those are `id` and `size`. */
export function shorthandsOf(pattern: string): string[] {
  let flat = pattern.startsWith("{") ? pattern.slice(1, pattern.lastIndexOf("}")).replace(/\/\*.*?\*\//g, "") : "";
  for (let before = ""; before !== flat;) [before, flat] = [flat, flat.replace(/[{[(][^{}[\]()]*[}\])]/g, "")];
  return flat.split(",").flatMap((part) => /^\s*([\p{ID_Continue}$]+)\s*(?:=|$)/u.exec(part)?.[1] ?? []);
}

/** Its instances inherit nothing, and unlike `Object.create(null)` they are not slow dictionaries. */
const Bag = /* @__PURE__ */ Object.assign(function () {}, { prototype: /* @__PURE__ */ Object.create(null) as object });

export function paramsOf({ signature: { parameters }, args }: Pick<JoinPoint, "signature" | "args">): Params {
  const params = new (Bag as unknown as new () => Params)();
  for (let position = 0; position < parameters.length; position++) {
    const { name, rest } = parameters[position] as Parameter;
    params[name] = rest ? args.slice(position) : args[position];
    if (name[0] === "{") addShorthands(params, name, args[position]);
  }
  return params;
}

/** As getters, since reading a property may run the program's code. */
function addShorthands(params: Params, pattern: string, value: unknown): void {
  for (const key of shorthandsOf(pattern))
    Object.defineProperty(params, key, { get: () => readPath(value, [key]), configurable: true });
}

export function isGenerator({ modifiers }: Signature): boolean {
  return modifiers.includes("generator");
}

export function callOf(jp: JoinPoint, data?: unknown, isLate = isGenerator(jp.signature)): Call {
  const { signature, args } = jp;
  const annotated = (name: string): unknown[] =>
    argumentsOf({ signature, args }).flatMap((value, position) => {
      const mark = signature.parameters[position]?.annotations.find((annotation) => annotation.name === name);
      return mark
        ? [typeof mark.values.value === "string" ? readPath(value, parsePath(mark.values.value)) : value]
        : [];
    });
  const context = isLate ? asCaller(jp, currentContext) : currentContext();
  return { args, this: jp.this, context, signature, annotated, result: undefined, data };
}

export function runLambda<Result>(lambda: Lambda<Result>, call: Call): Result {
  return lambda(paramsOf(call), call);
}
