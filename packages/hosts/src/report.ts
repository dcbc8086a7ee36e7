import { WeftworkError, isError, type Diagnostic } from "@weftwork/engine";

/** For a host with no list of errors to add to. */
export function report(
  diagnostics: Diagnostic[],
  warn = (message: string) => console.warn(`warning: ${message}`),
): void {
  for (const { message } of diagnostics.filter((it) => !isError(it))) warn(message);
  const errors = diagnostics.filter(isError);
  if (errors.length > 0) throw withoutStack(WeftworkError.of(errors));
}

/** Some hosts print the stack in place of the message. */
export function withoutStack(error: WeftworkError): WeftworkError {
  return Object.assign(error, { stack: error.message });
}
