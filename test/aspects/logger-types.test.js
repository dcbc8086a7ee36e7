// The types of the logger settings, as programs of each release use them.
import path from "node:path";
import { expect, test } from "vitest";
import { project, root } from "../support/project.js";

const SOURCE = `
import pino from "pino";
import winston from "winston";
import { configure, type Logger, type Settings, type WinstonLogger } from "weftwork/aspects";

declare const settings: Settings;
declare function use(logger: Logger | undefined): void;

const logger: Settings["logger"] = settings.logger;
logger?.info({ id: 1 }, "x");
settings.auditLogger?.trace({}, "x");
use(logger);
use(settings.auditLogger);

const write: NonNullable<Settings["logger"]>["info"] = (record, message) => record.id ?? message.trim();
const own: Settings["logger"] = {
  trace: write,
  debug: write,
  warn: write,
  error: (record, message) => record.id ?? message.trim(),
  info(record, message) {
    // @ts-expect-error
    message.toFixed();
  },
};
interface Options extends Settings { port: number }
class Setup implements Settings { logger = pino(); }
declare const options: Options;
const apply: (changes: Settings) => void = configure;

configure(options);
configure(new Setup());
configure({ ...settings, logger: own });
configure({ logger: { ...own, info: (record, message) => record.id ?? message.trim() } });
configure({ logger: pino(), auditLogger: console });

configure({ logger: winston.createLogger() });
configure({ logger: pino(), auditLogger: winston.createLogger() });
configure({ logger: { transports: [], log: ({ level, message }) => level + message.trim() } });
const withWinston: Settings<WinstonLogger> = { logger: winston.createLogger() };
configure(withWinston);
const inferred = { logger: winston.createLogger(), profiles: ["test"] };
configure(inferred);

// @ts-expect-error
configure({ logger: { info() {} } });
// @ts-expect-error
configure({ loger: own });
`;

test("Settings holds a Logger, and configure takes winston too", () => {
  const paths = Object.fromEntries(["pino", "winston"].map((name) => [name, [path.join(root, "node_modules", name)]]));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "preserve",
    target: "es2022",
    types: [],
    paths,
  };
  const scratch = project({ "tsconfig.json": { compilerOptions, files: ["main.ts"] }, "main.ts": SOURCE });
  const tsc = path.join(root, "node_modules/typescript/bin/tsc");
  expect(scratch.node(tsc)).toEqual({ status: 0, stdout: "", stderr: "" });
});
