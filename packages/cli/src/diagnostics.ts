// How `check` and `verify` show what they find.
import type { Diagnostic } from "@weftwork/engine";
import { printable, red, yellow } from "./terminal.js";

export function distinct(diagnostics: Diagnostic[]): Diagnostic[] {
  return [...new Map(diagnostics.map((diagnostic) => [diagnostic.message, diagnostic])).values()];
}

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  for (const { severity, message } of diagnostics)
    console.log(`${(severity === "error" ? red : yellow)(`${severity}:`)} ${printable(message)}\n`);
}

/** For `--json`. Every message starts with its place. */
export function withPlace({ severity, message }: Diagnostic): object {
  const [, file, line, column] = /^(.*?)(?::(\d+))?(?::(\d+))?: /.exec(message) ?? [];
  return { severity, file, line: line ? Number(line) : null, column: column ? Number(column) : null, message };
}
