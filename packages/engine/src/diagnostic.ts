import type { Diagnostic } from "./boundary.js";

const BRAND = Symbol.for("weftwork.error");

/** `place` is a file, with a line where there is one. */
export function diagnostic(severity: Diagnostic["severity"], place: string, cause: string, remedy: string): Diagnostic {
  return { severity, message: `${place}: ${cause}\n  ${remedy}` };
}

export function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}

/** A fault in a user's input. Its message says all, so it needs no stack trace. */
export class WeftworkError extends Error {
  override name = "WeftworkError";
  readonly #diagnostics: Diagnostic[];

  constructor(message: string, diagnostics: Diagnostic[] = [{ severity: "error", message }]) {
    super(message);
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
    return new WeftworkError(diagnostics.map(({ message }) => message).join("\n\n"), diagnostics);
  }

  /** `place` is a file, with a line where there is one. */
  static at(place: string, cause: string, remedy: string): WeftworkError {
    return WeftworkError.of([diagnostic("error", place, cause, remedy)]);
  }
}
