// The diagnostics that the Node side makes, in the form that the engine gives its own.
import type { Code, Diagnostic, Location, Severity } from "./boundary.js";

const BRAND = Symbol.for("weftwork.error");

/** A whole file, or a place in one. */
export type Where = string | (Partial<Location> & Pick<Location, "file">);

/** All that a host needs to show one. */
export type Report = Pick<Diagnostic, "severity" | "message">;

export function diagnostic(severity: Severity, code: Code, where: Where, cause: string, remedy: string): Diagnostic {
  const given: Exclude<Where, string> = typeof where === "string" ? { file: where } : where;
  const { file, line = null, column = null, endLine = null, endColumn = null } = given;
  // As in the engine, a range that has no code frame is named by its line.
  const place = [file, line, endLine === null ? column : null].filter((part) => part !== null).join(":");
  return {
    code,
    severity,
    location: { file, line, column, endLine, endColumn },
    cause,
    remedy,
    related: [],
    fix: null,
    isAboutGuard: false,
    message: `${place}: ${cause}\n  ${remedy}`,
  };
}

export function warning(code: Code, where: Where, cause: string, remedy: string): Diagnostic {
  return diagnostic("warning", code, where, cause, remedy);
}

/** Makes it an error that nothing lowers, if it is about a guard. */
export function errorIfGuard(isGuard: boolean, found: Diagnostic): Diagnostic {
  return isGuard ? { ...found, severity: "error", isAboutGuard: true } : found;
}

export function withFurtherRemedy(found: Diagnostic, more: string): Diagnostic {
  return { ...found, remedy: `${found.remedy} ${more}`, message: `${found.message}\n  ${more}` };
}

export function isError({ severity }: Report): boolean {
  return severity === "error";
}

/** A fault in a user's input. Its message says all, so it needs no stack trace. */
export class WeftworkError extends Error {
  override name = "WeftworkError";
  readonly #diagnostics: Diagnostic[];

  private constructor(diagnostics: Diagnostic[]) {
    super(diagnostics.map(({ message }) => message).join("\n\n"));
    this.#diagnostics = diagnostics;
  }

  /** The Babel plugin is loaded as CommonJS, and brings its own copy of this class. */
  static override [Symbol.hasInstance](value: unknown): value is WeftworkError {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  get [BRAND](): true {
    return true;
  }

  /** The message, in its parts. Hosts print an error's own properties, so this is none. */
  get diagnostics(): Diagnostic[] {
    return this.#diagnostics;
  }

  static of(diagnostics: Diagnostic[]): WeftworkError {
    return new WeftworkError(diagnostics);
  }

  static at(code: Code, where: Where, cause: string, remedy: string): WeftworkError {
    return new WeftworkError([diagnostic("error", code, where, cause, remedy)]);
  }

  /** For a syntax error that a compiler has worded, with its place and code frame. */
  static fromCompiler(file: string, message: string): WeftworkError {
    return new WeftworkError([{ ...diagnostic("error", "syntax-error", file, message, ""), message }]);
  }
}
