// How `check` and `verify` show what they find.
import type { Diagnostic } from "@weftwork/engine";
import { dim, printable, red, yellow } from "./terminal.js";

export function distinct(diagnostics: Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [diagnostic.message, diagnostic])).values()];
}

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  for (const { severity, code, message } of diagnostics) {
    const label = (severity === "error" ? red : yellow)(`${severity}:`);
    const [first, ...rest] = printable(message).split("\n");
    console.log([`${label} ${first} ${dim(`[${code}]`)}`, ...rest, ""].join("\n"));
  }
}

/** For `--json`. */
export function asJson({ severity, code, location, message, cause, remedy, related, fix }: Diagnostic): object {
  return { severity, code, ...location, message, cause, remedy, related, fix };
}
