export interface Diagnostic {
  severity: "error" | "warning";
  /** Place, cause, code frame and remedy, ready to print. */
  message: string;
}

/** A fault in a user's input. Its message says all, so it needs no stack trace. */
export class WeftworkError extends Error {
  override name = "WeftworkError";

  static of(diagnostics: Diagnostic[]): WeftworkError {
    return new WeftworkError(diagnostics.map(({ message }) => message).join("\n\n"));
  }

  /** `place` is a file, with a line where there is one. */
  static at(place: string, cause: string, remedy: string): WeftworkError {
    return new WeftworkError(`${place}: ${cause}\n  ${remedy}`);
  }
}
