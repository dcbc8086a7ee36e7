import { createRequire } from "node:module";
import { stripVTControlCharacters } from "node:util";
import type * as Swc from "@swc/core";
import { WeftworkError } from "@weftwork/engine";
import { jsxOptions } from "./dialect.js";
import { swcPlugin } from "./swc-plugin.js";
import type { Transform } from "./transform.js";

const load = createRequire(import.meta.url);

export const transformWithSwc: Transform = (job, dialect) => {
  const { file, source, format, settings } = job;
  const { options, decorators, converts } = dialect;
  const jsc = {
    target: "es2022",
    keepClassNames: true,
    rewriteRelativeImportExtensions: job.imports !== undefined && dialect.typescript,
    parser: dialect.typescript
      ? { syntax: "typescript", tsx: dialect.jsx, decorators: true }
      : { syntax: "ecmascript", jsx: true, decorators: true, decoratorsBeforeExport: true, autoAccessors: true },
    transform: {
      legacyDecorator: decorators === "legacy",
      decoratorMetadata: decorators === "legacy" && options.emitDecoratorMetadata === true,
      decoratorVersion: decorators === "legacy" ? "2021-12" : "2023-11",
      useDefineForClassFields: dialect.definesFields,
      verbatimModuleSyntax: options.verbatimModuleSyntax,
      react: jsxOptions(dialect),
    },
    experimental: {
      keepImportAttributes: true,
      ...swcPlugin(job),
    },
  };
  try {
    const { code, map } = (load("@swc/core") as typeof Swc).transformSync(source, {
      filename: file,
      swcrc: false,
      configFile: false,
      envName: job.project.environment.name,
      sourceMaps: settings.sourceMaps,
      isModule: format === "module" || converts ? true : "commonjs",
      module: converts ? { type: "commonjs", ignoreDynamic: true } : undefined,
      jsc: jsc as Swc.JscConfig,
    });
    return { code, map: map === undefined ? undefined : (JSON.parse(map) as object) };
  } catch (error) {
    throw new WeftworkError(withoutFrame(error instanceof Error ? error.message : String(error)));
  }
};

/** Takes away what SWC prints around each message, so that both compilers report alike. */
function withoutFrame(report: string): string {
  const [messages = ""] = stripVTControlCharacters(report).split(/\n+(?:Caused by|Stack backtrace):/);
  return messages
    .replace(/^ {2}[x×] /gm, "\n")
    .replace(/^ {2}[|│] /gm, "")
    .trim();
}
