// The loggers that `@Log` and `@Audit` write to. These match the libraries' own types, and need none of them installed.

export type Level = "trace" | "debug" | "info" | "warn" | "error";

/** As pino has it. The record is plain JSON, with no secret in it. */
export type Logger = Record<Level, (record: Record<string, unknown>, message: string) => void> & {
  isLevelEnabled?(level: string): boolean;
};

/** Its methods take the message first. */
export interface WinstonLogger {
  transports: unknown[];
  log(entry: { level: string; message: string }): unknown;
  isLevelEnabled?(level: string): boolean;
}
