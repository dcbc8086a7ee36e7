// SWC's legacy decorators differ from tsc's in their order, their metadata and what the class's name refers to. So the
// project's own TypeScript compiles those, where it has one.
import { warning, type Diagnostic } from "@weftwork/engine";
import { requirePackage } from "@weftwork/files";
import type { Output, SourceMap } from "@weftwork/project";
import type Ts from "typescript";
import type { Dialect } from "./dialect.js";
import type { Job } from "./job.js";

/** Returns undefined where the file has no legacy decorators, or the project no TypeScript with an API. */
function typeScriptFor({ filename }: Job, dialect: Dialect): typeof Ts | undefined {
  if (!dialect.typescript || dialect.decorators !== "legacy") return undefined;
  const ts = requirePackage<Partial<typeof Ts>>("typescript", filename);
  return ts?.transpileModule ? (ts as typeof Ts) : undefined;
}

/** Says what the project's TypeScript cannot do for this file, if there is anything. */
function shortcomingOf(ts: typeof Ts, { filename, source }: Job): string | undefined {
  if (parseInt(ts.version) < 5) return "is too old to compile woven code";
  if (ts.ModuleKind.Preserve !== undefined) return undefined;
  const isDropped = (statement: Ts.Statement): boolean =>
    (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) ||
    (ts.isExportAssignment(statement) && statement.isExportEquals === true);
  const { statements } = ts.createSourceFile(filename, source, ts.ScriptTarget.Latest);
  return statements.some(isDropped) ? "cannot keep `import x = require()` or `export =` for the next step" : undefined;
}

/** About legacy decorators that SWC must compile, though the project has TypeScript. */
export function legacyDecoratorWarnings(job: Job, dialect: Dialect): Diagnostic[] {
  const ts = typeScriptFor(job, dialect);
  const shortcoming = ts && shortcomingOf(ts, job);
  if (!shortcoming) return [];
  const cause = `TypeScript ${ts.version} ${shortcoming}, so SWC compiles legacy decorators. Their order and metadata can differ from tsc's.`;
  return job.project.config.applyRules([
    warning("host-setup", "typescript", cause, "Install TypeScript 5.4 or later."),
  ]);
}

/** Imports, exports and JSX stay as they are. It gives nothing for a text with a syntax error. */
export function lowerLegacyDecorators(job: Job, dialect: Dialect, text: string): Output | undefined {
  const ts = typeScriptFor(job, dialect);
  if (!ts || shortcomingOf(ts, job)) return undefined;
  const { emitDecoratorMetadata, strict, strictNullChecks, verbatimModuleSyntax, jsxFactory, jsxFragmentFactory } =
    dialect.options;
  const { outputText, sourceMapText, diagnostics } = ts.transpileModule(text, {
    fileName: dialect.jsx ? "source.tsx" : "source.ts",
    reportDiagnostics: true,
    compilerOptions: {
      ...{ emitDecoratorMetadata, strict, strictNullChecks, verbatimModuleSyntax, jsxFactory, jsxFragmentFactory },
      experimentalDecorators: true,
      useDefineForClassFields: dialect.definesFields,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve ?? ts.ModuleKind.ESNext,
      jsx: ts.JsxEmit.Preserve,
      sourceMap: job.settings.sourceMaps,
    },
  });
  if (diagnostics?.some((it) => it.file)) return undefined;
  return {
    code: outputText.replace(/\/\/# sourceMappingURL=source\.jsx?\.map\s*$/, ""),
    map: sourceMapText === undefined ? undefined : (JSON.parse(sourceMapText) as SourceMap),
  };
}
