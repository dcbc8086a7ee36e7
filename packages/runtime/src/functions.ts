// Lists arguments and runs functions.
import type { Body } from "./join-point.js";
import { describe, type Site } from "./site.js";

/** Woven code says `list.apply(null, arguments)`, which V8 optimises away. It does not do that for a spread. */
export function list(...args: unknown[]): unknown[] {
  return args;
}

/** For inlined advice, in a file that has its own name for a global. */
export const globals: object = /* @__PURE__ */ (() => globalThis)();

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

/** The arguments of an arrow, which cannot tell a trailing `undefined` from one that was left out. */
export function passed(named: unknown[], rest: unknown[]): unknown[] {
  if (rest.length > 0) return named.concat(rest);
  while (named.length > 0 && named[named.length - 1] === undefined) named.pop();
  return named;
}

/** The arguments by position, and those from `position` on as `rest`. */
export function withRest(args: unknown[], position: number): object {
  return { ...args, rest: args.slice(position) };
}

/** Runs a function's own body. Reading the arguments one by one lets the optimiser drop their array. */
export function invoke(
  _site: Site,
  self: unknown,
  _target: unknown,
  _key: unknown,
  body: Body,
  args: unknown[],
): unknown {
  switch (args.length) {
    case 0:
      return body.call(self);
    case 1:
      return body.call(self, args[0]);
    case 2:
      return body.call(self, args[0], args[1]);
    case 3:
      return body.call(self, args[0], args[1], args[2]);
    default:
      return body.apply(self, args);
  }
}

export function apply(callee: Body, target: unknown, args: unknown[]): unknown {
  return Reflect.apply(callee, target, args);
}

/** The three arguments of a call's advice that come before the call's own. */
export function methodOf(target: Record<PropertyKey, unknown>, key: PropertyKey): unknown[] {
  return [target, key, target[key]];
}

export function call(
  site: Site,
  _self: unknown,
  target: unknown,
  _key: unknown,
  callee: Body,
  args: unknown[],
): unknown {
  if (typeof callee !== "function") refuse(site, "function");
  return Reflect.apply(callee, target, args);
}

export function construct(
  site: Site,
  _self: unknown,
  _target: unknown,
  _key: unknown,
  callee: Body,
  args: unknown[],
): unknown {
  if (typeof callee !== "function") refuse(site, "constructor");
  return Reflect.construct(callee, args);
}

function refuse(site: Site, what: string): never {
  const { callee, name } = describe(site).source;
  throw new TypeError(`${callee ?? name} is not a ${what}`);
}

/** For parameters that stay in the woven function: binds them anew, unless they still have these very arguments. */
export function rebinding(first: unknown[], rebind: (args: unknown[]) => void, body: Body): Body {
  let bound: unknown[] | undefined = first.slice();
  return function (...args) {
    if (bound?.length !== args.length || bound.some((value, index) => !Object.is(value, args[index]))) rebind(args);
    bound = undefined;
    return body.apply(this, args);
  };
}

/** A prototype through which a moved body reaches the real `super`. */
export function forwardSuper(
  get: (key: PropertyKey) => unknown,
  set: (key: PropertyKey, value: unknown) => void,
): object {
  return new Proxy({}, { get: (_, key) => get(key), set: (_, key, value) => (set(key, value), true) });
}

/** Makes `arguments.callee` of a moved body the woven function, where sloppy code has one. */
export function keepCallee(inner: IArguments, outer: IArguments): void {
  const callee = Object.getOwnPropertyDescriptor(outer, "callee");
  if (callee?.configurable) Reflect.defineProperty(inner, "callee", callee);
}

/** `this` in a constructor, where `super()` may not have run. */
export function thisIfReady(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return undefined;
  }
}
