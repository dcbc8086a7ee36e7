// A generator's advice runs at its first step. This keeps the async context in which it was called.
import { nodeModule } from "./host.js";
import { shared } from "./shared.js";
import type { JoinPoint } from "./types.js";

type Caller = <Result>(callback: () => Result) => Result;

interface Hooks {
  AsyncLocalStorage?: { snapshot?(): Caller };
}

/** By the list of arguments, which each advice of the call is given. */
const callers = /* @__PURE__ */ shared("callers", () => new WeakMap<unknown[], Caller>());

export function noteCaller(): Caller | undefined {
  return (nodeModule<Hooks>("node:async_hooks") ?? (globalThis as Hooks)).AsyncLocalStorage?.snapshot?.();
}

export function withCaller(caller: Caller | undefined, args: unknown[]): unknown[] {
  if (caller) callers().set(args, caller);
  return args;
}

/** For around advice that guards a generator: runs `callback` in the async context of the call, not that of the reader. */
export function asCaller<Result>(jp: Pick<JoinPoint, "args">, callback: () => Result): Result {
  const caller = callers().get(jp.args);
  return caller ? caller(callback) : callback();
}
