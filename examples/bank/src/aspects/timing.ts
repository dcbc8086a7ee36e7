import type { JoinPoint } from "weftwork";

const startTimes = new WeakMap<JoinPoint, number>();

export function start(jp: JoinPoint): void {
  startTimes.set(jp, performance.now());
}

/** On an async method, this runs once the method has settled. */
export function stop(jp: JoinPoint): void {
  const elapsed = performance.now() - (startTimes.get(jp) ?? NaN);
  console.log(`  [timing] ${jp} took ${elapsed.toFixed(1)} ms`);
}
