import { createRequire } from "node:module";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import type * as Swc from "@swc/core";
import { describe } from "@weftwork/babel-plugin";
import { inModulePackage, parseSource } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { hasModuleSyntax, jsxOptions } from "./dialect.js";
import { environment } from "./project.js";
import type { Job, Transform } from "./transform.js";

const load = createRequire(import.meta.url);

export const transformWithSwc: Transform = (job, dialect) => {
  const { file, source, format, settings } = job;
  const { options, decorators } = dialect;
  const converts = format === "commonjs" && (dialect.typescript || hasModuleSyntax(file, source));
  const wasm = load.resolve("weftwork/swc");
  const plugins: [string, object][] = job.project.config.interest(job.project.pathOf(file), source)
    ? [[wasm, { prepared: prepare(job) }]]
    : [];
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
    // SWC would otherwise leave a `.swc` folder in the user's project.
    experimental: {
      runPluginFirst: true,
      keepImportAttributes: true,
      plugins,
      cacheRoot: path.join(wasm, "../../node_modules/.cache/swc"),
    },
  };
  try {
    const { code, map } = (load("@swc/core") as typeof Swc).transformSync(source, {
      filename: file,
      swcrc: false,
      configFile: false,
      envName: environment,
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

/** All that the plugin would otherwise read from disk, or could not work out. */
function prepare({ file, source, project, imports = {} }: Job): object {
  const path = project.pathOf(file);
  const share = project.config.mayNeedIndex
    ? project.index.shareOf(file, source, describe(parseSource(path, source), source).imports, describe)
    : undefined;
  return {
    config: project.json,
    path,
    folder: project.root,
    imports,
    inModulePackage: inModulePackage(file),
    index: share && JSON.stringify(share.index),
  };
}

/** Takes away what SWC prints around each message, so that both compilers report alike. */
function withoutFrame(report: string): string {
  const [messages = ""] = stripVTControlCharacters(report).split(/\n+(?:Caused by|Stack backtrace):/);
  return messages
    .replace(/^ {2}[x×] /gm, "\n")
    .replace(/^ {2}[|│] /gm, "")
    .trim();
}
