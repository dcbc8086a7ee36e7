// Control flow, for `cflow`, `cflowbelow` and `adviceexecution`.
import { asyncStorage } from "./host.js";
import type { Next } from "./join-point.js";
import { shared } from "./shared.js";

interface Frame {
  key: string;
  /** What its entry bound. Gone once the join point has ended, for callbacks that outlive it. */
  bound: unknown[] | undefined;
  /** Its join point returned a promise, which cannot be watched without hiding an unhandled rejection. */
  lingers?: boolean;
  /** It holds for all that its join point has scheduled, up to the next frame of this kind. */
  lasts?: boolean;
  parent: Frame | undefined;
}

const ADVICE = "adviceexecution()";

const storage = /* @__PURE__ */ shared("flow", () => asyncStorage<Frame>());

function push(key: string, bound: unknown[], lasts?: boolean): Frame {
  // Frames that no longer matter are dropped, or code that schedules itself again would pile them up.
  let parent = storage().getStore();
  while (parent && (!parent.bound || (parent.lingers && (parent.key === key || (lasts && parent.lasts)))))
    parent = parent.parent;
  return { key, bound, lasts, parent };
}

/** What the nearest entry of the flow bound, or nothing outside the flow. */
export function flow(key: string): unknown[] | undefined {
  let frame = storage().getStore();
  while (frame && !(frame.key === key && frame.bound)) frame = frame.parent;
  return frame?.bound;
}

export function enterFlow<Result>(key: string, bound: unknown[], run: () => Result): Result {
  const frame = push(key, bound);
  try {
    const result = storage().run(frame, run);
    frame.lingers = result instanceof Promise;
    return result;
  } finally {
    if (!frame.lingers) frame.bound = undefined;
  }
}

/** The flow also holds in the callbacks that `run` leaves behind. */
export function enterLastingFlow<Result>(key: string, bound: unknown[], run: () => Result): Result {
  const frame = push(key, bound, true);
  try {
    return storage().run(frame, run);
  } finally {
    frame.lingers = true;
  }
}

export async function enterAsyncFlow(key: string, bound: unknown[], run: () => unknown): Promise<unknown> {
  const frame = push(key, bound);
  try {
    return await storage().run(frame, run);
  } finally {
    frame.bound = undefined;
  }
}

/** The flow holds while the generator runs, and not while it is suspended. */
export function enterGeneratorFlow(key: string, bound: unknown[], start: () => Generator | AsyncGenerator): object {
  const generator = start();
  const isAsync = Symbol.asyncIterator in generator;
  const enter = isAsync ? enterAsyncFlow : enterFlow;
  const resume = (method: "next" | "throw" | "return") => (value: unknown) =>
    enter(key, bound, () => generator[method](value));
  const iterator = { next: resume("next"), throw: resume("throw"), return: resume("return") };
  return { [isAsync ? Symbol.asyncIterator : Symbol.iterator]: () => iterator };
}

export function insideAdvice(run: () => unknown): unknown {
  return enterFlow(ADVICE, [true], run);
}

/** What around advice proceeds to is the program again. */
export function outsideAdvice(next: Next): Next {
  return (...args) => enterFlow(ADVICE, [false], () => next(...args));
}

export function isInAdvice(): boolean {
  return flow(ADVICE)?.[0] === true;
}
