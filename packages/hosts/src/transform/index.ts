// `weftwork/transform`
import path from "node:path";
import type { Config } from "@weftwork/api";
import { namedEnvironment, optionsOf } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { isWeavable } from "@weftwork/files";
import { Driver, type SourceMap } from "@weftwork/project";

export type { SourceMap };

export interface WeaveSourceOptions {
  /** The path that pointcuts and `include` see. Its extension gives the dialect. The file need not exist. */
  filename: string;
  /** A config, or the path of one. By default, the nearest `weftwork.config.*` above the file. */
  config?: Config | string;
  /** Where relative paths start, those of a config object too. The default is the working directory. */
  cwd?: string;
  /** For an aspect's `environments`. The default is `NODE_ENV`. */
  environment?: string;
  /** Is told of each file that was read, also where there is no result or an error is thrown. */
  watch?(file: string): void;
  /** Takes the warnings of a file that stays as it is, as no result can hold them. The default prints them. */
  warn?(message: string): void;
}

export interface WovenSource {
  code: string;
  /** From the code to the source. */
  map: SourceMap;
  /** The absolute paths of the other files that the code depends on, such as the config and the aspects. */
  dependencies: string[];
  warnings: string[];
}

const isText = (value: unknown): boolean => typeof value === "string";
const isPath = (value: unknown): boolean => isText(value) && !String(value).startsWith("file:");
const isFunction = (value: unknown): boolean => typeof value === "function";
const PATH = "a path, as a string. fileURLToPath makes one of a URL";

/** What each option must be. */
const OPTIONS: Record<keyof WeaveSourceOptions, [test: (value: unknown) => boolean, what: string]> = {
  filename: [isPath, PATH],
  config: [
    (it) => isPath(it) || Object.prototype.toString.call(it) === "[object Object]",
    `a config object, or ${PATH}`,
  ],
  cwd: [isPath, PATH],
  environment: [isText, 'a name, such as "production"'],
  watch: [isFunction, "a function"],
  warn: [isFunction, "a function"],
};

/**
 * Weaves one file and compiles nothing: types, decorators, JSX and comments stay. It gives `undefined` where the file stays
 * as it is, and throws an error named `WeftworkError` for a fault in the file or the config.
 */
export function weaveSource(source: string, options: WeaveSourceOptions): WovenSource | undefined {
  checkArguments(source, options);
  const { config, warn = (message) => console.warn(`warning: ${message}`) } = options;
  const cwd = path.resolve(options.cwd ?? ".");
  const filename = path.resolve(cwd, options.filename);
  if (!isWeavable(filename)) {
    const remedy = 'Give a "filename" that ends in .js, .ts, .tsx, .vue or the like, with no query.';
    throw WeftworkError.at(
      "invalid-option",
      options.filename,
      "Only JavaScript, TypeScript and components are woven.",
      remedy,
    );
  }

  const dependencies = new Set<string>();
  const watch = (file: string): void => {
    if (file === filename || dependencies.has(file)) return;
    dependencies.add(file);
    options.watch?.(file);
  };
  const driver = new Driver(optionsOf(config), {
    cwd,
    environment: namedEnvironment(options.environment),
    hasNoEnd: true,
  });
  const warnings: string[] = [];
  const woven = driver.weave(filename, source, {
    watch,
    warn: (message) => warnings.push(message),
    imports: "sources",
  });
  const { code = "", map } = woven?.output ?? {};
  if (map) return { code, map, dependencies: [...dependencies], warnings };
  warnings.forEach((message) => warn(message));
  return undefined;
}

function checkArguments(source: unknown, options: Partial<WeaveSourceOptions> | undefined): void {
  if (typeof source !== "string") throw new TypeError("weaveSource takes the source as a string.");
  for (const [key, value] of Object.entries(typeof options === "object" ? { ...options } : {})) {
    if (!Object.hasOwn(OPTIONS, key))
      throw new TypeError(`weaveSource has no option "${key}". Use: ${Object.keys(OPTIONS).join(", ")}.`);
    const [test, what] = OPTIONS[key as keyof WeaveSourceOptions];
    if (value !== undefined && !test(value)) throw new TypeError(`The "${key}" of weaveSource must be ${what}.`);
  }
  if (options?.filename === undefined)
    throw new TypeError('weaveSource needs a file name: weaveSource(source, { filename: "src/bank.ts" }).');
}
