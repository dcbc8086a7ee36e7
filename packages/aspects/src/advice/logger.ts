import { asRecorderBriefly, isBriefRecorder } from "../calls/recorder.js";
import { settings } from "../settings.js";
import type { Level, Logger, WinstonLogger } from "../types.js";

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

let toConsole: Logger | undefined;

export function logger(): Logger | WinstonLogger {
  return (
    settings().logger ??
    (toConsole ??= {
      trace: print("trace"),
      debug: print("debug"),
      info: print("info"),
      warn: print("warn"),
      error: print("error"),
    })
  );
}

function isWinston(target: Logger | WinstonLogger): target is WinstonLogger {
  return "transports" in target;
}

function levelOf(target: Logger | WinstonLogger, level: Level): string {
  return level === "trace" && isWinston(target) ? "silly" : level;
}

export function isOn(level: Level): boolean {
  // The logger's `isLevelEnabled` may have `@Log` itself.
  return !isBriefRecorder() && asRecorderBriefly(isEnabled, level);
}

function isEnabled(level: Level): boolean {
  try {
    const current = logger();
    return current.isLevelEnabled?.(levelOf(current, level)) !== false;
  } catch {
    return true;
  }
}

export function write(
  to: Logger | WinstonLogger,
  level: Level,
  record: Record<string, unknown>,
  message: string,
): unknown {
  // As one object, a % in the message cannot be taken for a placeholder.
  if (isWinston(to)) return to.log({ ...record, level: levelOf(to, level), message });
  // pino's tools look for `err`. It takes the type from the class, or from `name` where there is none.
  const isForPino = typeof record.error === "object" && Symbol.for("pino.serializers") in to;
  return to[level](isForPino ? { ...record, err: Object.assign(Object.create(null), record.error) } : record, message);
}

/** In milliseconds, to the microsecond. */
export function since(start: number): number {
  return Math.round((performance.now() - start) * 1000) / 1000;
}
