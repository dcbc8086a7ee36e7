// For what would be the same at each call of a function.
import type { Signature } from "weftwork";
import { warn } from "./report.js";

/** Gives a function that reports each cause once. */
export function warningOnce(annotation: string, signature: Signature): (cause: string) => void {
  const reported = new Set<string>();
  return (cause) => {
    if (reported.has(cause)) return;
    reported.add(cause);
    warn(annotation, signature, cause);
  };
}
