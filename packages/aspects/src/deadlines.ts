// The time limit of the nearest `@Timeout`.
import { currentScope } from "./calls/context.js";
import { shared } from "./shared.js";

export interface Deadline {
  controller: AbortController;
  /** Those of the calls inside it that still run. There is none once its own function has ended. */
  inner: Set<Deadline> | undefined;
}

/** By the error of a time-out: the work that goes on. */
export const overdue = /* @__PURE__ */ shared("overdue", () => new WeakMap<object, Promise<unknown>>());

/** Is aborted when the time of the nearest `@Timeout` is up, or that of one around it. Pass it to `fetch` and the like. */
export function currentSignal(): AbortSignal | undefined {
  const { deadline } = currentScope();
  return deadline?.inner && deadline.controller.signal;
}

export function expire({ controller, inner }: Deadline, reason: Error): void {
  controller.abort(reason);
  inner?.forEach((deadline) => expire(deadline, reason));
}
