// Keeps the observing aspects from feeding on their own output. A logger, meter, log lambda or `onError`
// is a recorder. What it calls is not recorded, also after an `await` or from a timer that it started.
//
// The mark is in the scope, since a flag would also drop the records of calls that run while a recorder waits. Advice
// asks when a call starts, so an ordinary call is recorded wherever it ends.
import { currentScope, inScope } from "./context.js";

let isInBriefStep = false;

/** Whether the running code works for a recorder. */
export function isRecorder(): boolean {
  return isInBriefStep || currentScope().recorder !== undefined;
}

export function asRecorder<Result>(work: () => Result): Result {
  const scope = currentScope();
  return scope.recorder ? work() : inScope({ ...scope, recorder: "output" }, work);
}

/** For a step that is over at once, and too frequent to enter a scope for it. What it leaves for later is not marked. */
export function asRecorderBriefly<Argument, Result>(step: (argument: Argument) => Result, argument: Argument): Result {
  const before = isInBriefStep;
  isInBriefStep = true;
  try {
    return step(argument);
  } finally {
    isInBriefStep = before;
  }
}

/** Unlike `isRecorder`, it does not look at the scope. */
export function isBriefRecorder(): boolean {
  return isInBriefStep;
}

/** Whether the running code works for `onError`. */
export function isReporting(): boolean {
  return currentScope().recorder === "onError";
}

export function asReporter(work: () => void): void {
  inScope({ ...currentScope(), recorder: "onError" }, work);
}
