// The breakers of `@CircuitBreaker`, for those who know them by name.
import { shared } from "../shared.js";

/** A breaker is half open once its wait is over, until a trial call has decided. */
export type BreakerState = "closed" | "open" | "half-open";

interface Resettable {
  readonly state: BreakerState;
  reset(): void;
}

const breakers = /* @__PURE__ */ shared("breakers", () => new Map<string, Set<Resettable>>());

export function registerBreaker(name: string, breaker: Resettable): void {
  breakers().set(name, (breakers().get(name) ?? new Set<Resettable>()).add(breaker));
}

/** The state of the breaker with this name, such as `Rates.fetch`. There is none until its first call. */
export function breakerState(name: string): BreakerState | undefined {
  // Functions of several files may have the same name.
  const states = Array.from(breakers().get(name) ?? [], ({ state }) => state);
  return (["open", "half-open", "closed"] as const).find((state) => states.includes(state));
}

/** Closes the breakers in this process that have this name, or else all, and has them forget their calls. */
export function resetBreakers(name?: string): void {
  const chosen = name === undefined ? [...breakers().values()] : [breakers().get(name)];
  for (const named of chosen) named?.forEach((breaker) => breaker.reset());
}
