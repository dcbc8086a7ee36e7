// SWC's legacy decorators differ from tsc's in their order, their metadata and what the class's name refers to. So the
// project's own TypeScript compiles those, where it has one.
import { requirePackage } from "@weftwork/files";
import type { Output, SourceMap } from "@weftwork/project";
import type Ts from "typescript";
import type { Dialect } from "./dialect.js";
import type { Job } from "./job.js";

/** Imports, exports and JSX stay as they are. It gives nothing for a text with a syntax error. */
export function lowerLegacyDecorators({ filename, settings }: Job, dialect: Dialect, text: string): Output | undefined {
  if (!dialect.typescript || dialect.decorators !== "legacy") return undefined;
  const ts = requirePackage<typeof Ts>("typescript", filename);
  if (!ts?.transpileModule || ts.ModuleKind.Preserve === undefined) return undefined;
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
      module: ts.ModuleKind.Preserve,
      jsx: ts.JsxEmit.Preserve,
      sourceMap: settings.sourceMaps,
    },
  });
  if (diagnostics?.some((it) => it.file)) return undefined;
  return {
    code: outputText.replace(/\/\/# sourceMappingURL=source\.jsx?\.map\s*$/, ""),
    map: sourceMapText === undefined ? undefined : (JSON.parse(sourceMapText) as SourceMap),
  };
}
