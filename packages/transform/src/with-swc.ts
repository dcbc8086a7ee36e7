// Compiles a source, or its woven text, with @swc/core.
import { stripVTControlCharacters } from "node:util";
import type * as Swc from "@swc/core";
import { WeftworkError } from "@weftwork/engine";
import type { Output, SourceMap } from "@weftwork/project";
import { withPlainExports } from "./commonjs/for-swc.js";
import { jsxOptions, type Dialect } from "./dialect.js";
import { remapping } from "./input-map.js";
import type { Job } from "./job.js";
import { lowerLegacyDecorators } from "./legacy-decorators.js";
import { loadSwc } from "./load-swc.js";

/** The map leads to the source. */
export function compileWithSwc(job: Job, dialect: Dialect, woven: Output | undefined): Output {
  const steps = [lowerLegacyDecorators(job, dialect, woven?.code ?? job.source), woven].filter(
    (it) => it !== undefined,
  );
  if (!steps[0]) return compile(job, dialect, job.source);
  try {
    const { code, map } = compile(job, dialect, steps[0].code);
    // SWC's own use of an input map loses the positions that several nodes share.
    const maps = [map, ...steps.map((step) => step.map)];
    if (!maps.every((it) => it !== undefined)) return { code, map: undefined };
    const { names, mappings } = remapping()(maps, () => null, true);
    return {
      code,
      map: { version: 3, sources: [job.filename], sourcesContent: [job.source], names, mappings } as SourceMap,
    };
  } catch (error) {
    // A fault that the source has too is shown at its own line.
    compile(job, dialect, job.source);
    throw error;
  }
}

function compile(job: Job, dialect: Dialect, text: string): Output {
  const { filename, format, settings } = job;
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
    experimental: { keepImportAttributes: true },
  };
  const { transformSync } = loadSwc();
  try {
    const { code, map } = transformSync(text, {
      filename,
      swcrc: false,
      configFile: false,
      envName: job.project.environment.name,
      sourceMaps: settings.sourceMaps,
      inputSourceMap: false,
      inlineSourcesContent: text === job.source,
      isModule: format === "module" || converts ? true : "commonjs",
      module: converts ? { type: "commonjs", ignoreDynamic: true, exportInteropAnnotation: true } : undefined,
      jsc: jsc as Swc.JscConfig,
    });
    const output = { code, map: map === undefined ? undefined : (JSON.parse(map) as SourceMap) };
    return converts ? withPlainExports(output, job.source, jsc.parser as Swc.ParserConfig) : output;
  } catch (error) {
    const message = withoutFrame(error instanceof Error ? error.message : String(error));
    throw WeftworkError.fromCompiler(job.project.pathOf(job.filename), message);
  }
}

/** Takes away what SWC prints around each message, so that both compilers report alike. */
function withoutFrame(report: string): string {
  const [messages = ""] = stripVTControlCharacters(report).split(/\n+(?:Caused by|Stack backtrace):/);
  return messages
    .replace(/^ {2}[x×] /gm, "\n")
    .replace(/^ {2}[|│] /gm, "")
    .trim();
}
