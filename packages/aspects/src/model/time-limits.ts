// The time limits of `@Timeout`, and the signals by which a caller gives up.
import { searchObjects, type Bounds } from "../calls/contents.js";
import { currentScope } from "../calls/context.js";
import { isObject, kindOf } from "../objects.js";
import type { TimeLimit } from "../calls/state.js";

const NEARBY: Bounds = { deepest: 2, mostObjects: 50 };

/** The nearest one whose function still runs. */
export function currentLimit(): TimeLimit | undefined {
  return nearestRunning(currentScope().limit);
}

function nearestRunning(limit: TimeLimit | undefined): TimeLimit | undefined {
  while (limit?.hasEnded) limit = limit.parent;
  return limit;
}

/** Is aborted when the time of the nearest `@Timeout` is up, or that of one around it. Pass it to `fetch` and the like. */
export function currentSignal(): AbortSignal | undefined {
  const nearest = currentLimit();
  for (let limit = nearest; limit && !limit.isHeeded; limit = limit.parent) limit.isHeeded = true;
  return nearest?.controller.signal;
}

/** The arguments that are signals, and the `signal` of each argument that has one. */
export function signalsIn(args: unknown[]): AbortSignal[] {
  const signals: AbortSignal[] = [];
  for (const argument of args) {
    const candidate: unknown = isObject(argument) && "signal" in argument ? argument.signal : argument;
    if (isObject(candidate) && kindOf(candidate) === "AbortSignal") signals.push(candidate as AbortSignal);
  }
  return signals;
}

/** Those that the function can reach in other ways, as in `options.abortSignal` or the request's context. */
export function signalsNear(args: unknown[]): AbortSignal[] {
  const signals: AbortSignal[] = [];
  const roots = [currentScope().context, ...args];
  if (roots.some(isObject))
    searchObjects(roots, NEARBY, (value) => {
      signals.push(...signalsIn([value]));
      return kindOf(value) === "AbortSignal";
    });
  return signals;
}

/** All by which the caller can give up. */
export function signalsOf(args: unknown[]): AbortSignal[] {
  const own = currentSignal();
  return own ? [own, ...signalsIn(args)] : signalsIn(args);
}

export function isAborted({ aborted }: AbortSignal): boolean {
  return aborted;
}

export function hasExpired(limit: TimeLimit | undefined): boolean {
  return limit?.controller.signal.aborted ?? false;
}

/** It runs out with `parent` at the latest. */
export function newLimit(parent: TimeLimit | undefined): TimeLimit {
  const limit: TimeLimit = {
    controller: new AbortController(),
    parent,
    outer: new Set(),
    inner: new Set(),
    isHeeded: false,
    hasEnded: false,
  };
  if (parent && hasExpired(parent)) expire(limit, parent.controller.signal.reason);
  else if (parent) extend(limit, parent);
  return limit;
}

/** Has `limit` last as long as `other` too. Without `other`, it no longer runs out with any. */
export function extend(limit: TimeLimit, other: TimeLimit | undefined): void {
  if (!other) return detach(limit);
  limit.outer.add(other);
  other.inner.add(limit);
}

export function expire(limit: TimeLimit, reason: unknown): void {
  limit.controller.abort(reason);
  for (const inner of limit.inner) {
    inner.outer.delete(limit);
    if (inner.outer.size === 0) expire(inner, reason);
  }
}

/** For the end of its function. What that has left running goes on under the limit around it. */
export function endLimit(limit: TimeLimit): void {
  limit.hasEnded = true;
  limit.parent = nearestRunning(limit.parent);
  detach(limit);
}

function detach(limit: TimeLimit): void {
  for (const outer of limit.outer) outer.inner.delete(limit);
  limit.outer.clear();
}
