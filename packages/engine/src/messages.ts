// All that is read back out of a message's words, as a diagnostic has no parts yet.
import type { Diagnostic } from "./boundary.js";

export interface MessagePlace {
  file: string | undefined;
  line: number | null;
  column: number | null;
}

/** Every message starts with its place. */
export function placeOfMessage({ message }: Diagnostic): MessagePlace {
  const [, file, line, column] = /^(.*?)(?::(\d+))?(?::(\d+))?: /.exec(message) ?? [];
  return { file, line: line ? Number(line) : null, column: column ? Number(column) : null };
}

export function isSyntaxError({ message }: Diagnostic): boolean {
  return message.includes("Fix this syntax error.");
}

export function isAboutAnnotation({ message }: Diagnostic): boolean {
  return /^\S.*?: @/.test(message);
}

/** Whether the test that is left for run time asks if the target has this type. */
export function testsTarget(residue: string, type: string): boolean {
  return new RegExp(`the target is \\S*\\b${type.replaceAll("$", "\\$")}\\b`).test(residue);
}

/** A remedy, to follow a semicolon. */
export function asClause(remedy: string): string {
  return remedy.replace(/^A(.*)\.$/, "a$1");
}
