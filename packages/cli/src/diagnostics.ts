// How `check` and `verify` show what they find.
import { placeOfMessage, type Diagnostic } from "@weftwork/engine";
import { printable, red, yellow } from "./terminal.js";

export function distinct(diagnostics: Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [diagnostic.message, diagnostic])).values()];
}

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  for (const { severity, message } of diagnostics)
    console.log(`${(severity === "error" ? red : yellow)(`${severity}:`)} ${printable(message)}\n`);
}

/** For `--json`. */
export function withPlace(found: Diagnostic): object {
  return { severity: found.severity, ...placeOfMessage(found), message: found.message };
}
