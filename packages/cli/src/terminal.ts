// Colour, where a person is looking at a terminal that has it.
import { styleText } from "node:util";
import { WeftworkError, isError, type Diagnostic } from "@weftwork/engine";

type Style = (text: string) => string;

function style(format: Parameters<typeof styleText>[0]): Style {
  // `hasColors` knows NO_COLOR and TERM=dumb.
  return (text) => (process.stdout.isTTY && process.stdout.hasColors() ? styleText(format, text) : text);
}

export const bold: Style = style("bold");
export const dim: Style = style("dim");
export const red: Style = style("red");
export const green: Style = style("green");
export const yellow: Style = style("yellow");
export const cyan: Style = style("cyan");

/** Keeps control characters in a source file from acting on the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}

export function printJson(value: object): void {
  console.log(JSON.stringify(value, null, 2));
}

export function warnWith(message: string): void {
  console.warn(`warning: ${printable(message)}`);
}

/** Throws if one is an error, as `rules` can make any. */
export function warnOf(diagnostics: Diagnostic[]): void {
  if (diagnostics.some(isError)) throw WeftworkError.of(diagnostics);
  for (const { message } of diagnostics) warnWith(message);
}
