// Puts a name to two failures that would otherwise be puzzling. This runs only once advice has thrown.
import type { WovenJoinPoint } from "./join-point.js";

/** As each engine words it. A regular expression would not do: V8 aborts if it compiles one with no stack left. */
const OVERFLOWS = ["Maximum call stack size exceeded", "Maximum call stack size exceeded.", "too much recursion"];

/** For each stack overflow on its way up: the advice that it has passed, innermost last. */
const trails = /* @__PURE__ */ new WeakMap<object, string[]>();

/** `read` gives the export of `module` that holds the advice. */
export function explain(
  error: unknown,
  joinPoint: WovenJoinPoint,
  advice: string,
  module: string,
  read: () => unknown,
): void {
  if (!isLoaded(read)) {
    const { file } = joinPoint.signature;
    const cause = `${module} does not export it, or is still loading in the import cycle ${module} -> ${file} -> ${module}`;
    const remedy = `To break a cycle, exclude ${file} from the pointcut, or have the aspect import it with import()`;
    throw new Error(`"${advice}" cannot advise ${joinPoint}: ${cause}. ${remedy}.`, { cause: error });
  }
  // What overflows inside `proceed` is the program's own recursion.
  if (joinPoint.isProceeding || !(error instanceof Error) || !OVERFLOWS.includes(error.message)) return;
  const step = `${joinPoint} -> "${advice}"`;
  const trail = trails.get(error) ?? [];
  trails.set(error, [step, ...trail]);
  if (trail.includes(step)) {
    const cycle = [step, ...trail.slice(0, trail.indexOf(step)), joinPoint].join(" -> ");
    const message = `${error.message}, as advice calls the code that it advises: ${cycle}. Add && !adviceexecution() to its pointcut.`;
    error.stack = error.stack?.replace(error.message, () => message);
    error.message = message;
  }
}

function isLoaded(read: () => unknown): boolean {
  try {
    return read() !== undefined;
  } catch (error) {
    // Near the end of the stack, even this call can overflow.
    return !(error instanceof ReferenceError);
  }
}
