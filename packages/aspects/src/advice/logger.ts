import { settings } from "../settings.js";
import type { Level, Logger } from "../types.js";

export const LEVELS: Level[] = ["trace", "debug", "info", "warn", "error"];

/** One line for each record. A line break in an argument must not look like a record of its own. */
function print(level: Level): Logger[Level] {
  return (record, message) => {
    const line = message.replace(
      /[\p{Cc}\u2028\u2029]/gu,
      (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    // `console.trace` would add a stack.
    console[level === "trace" ? "debug" : level](`${line} ${JSON.stringify(record)}`);
  };
}

const CONSOLE: Logger = {
  trace: print("trace"),
  debug: print("debug"),
  info: print("info"),
  warn: print("warn"),
  error: print("error"),
};

export function logger(): Logger {
  return settings().logger ?? CONSOLE;
}

/** In milliseconds, to the microsecond. */
export function since(start: number): number {
  return Math.round((performance.now() - start) * 1000) / 1000;
}
