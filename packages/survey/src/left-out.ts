// The files on disk that a config leaves out, and what they ask for in vain.
import path from "node:path";
import { baseOf, withoutOutput, type Project } from "@weftwork/config";
import { withFurtherRemedy, type Diagnostic } from "@weftwork/engine";
import { isDeclarationFile, isDependency, isInside, listSourceFiles, realPath, tsconfigFor } from "@weftwork/files";
import { sourceMapUrlOf } from "@weftwork/syntax";
import { governedBy, surveyFile } from "./files.js";
import { importedFiles } from "./requests.js";

/** Why no advice at all can be in the file, if that is so. */
export function whyLeftOut(project: Project, file: string): string | undefined {
  const { scope, cause } = project.leftOut(file) ?? {};
  return scope?.form === "nearly" ? `${cause}; add "${scope.glob}" to "include" in the config` : cause;
}

/** The real paths of all that may be sources, included or not. Hidden folders count inside one that `include` names. */
export function sourcesBeside(project: Project): string[] {
  const named = project.config.globs.include?.filter((glob) => !/^!|node_modules/.test(glob) && baseOf(glob) !== ".");
  const tsconfig = tsconfigFor(path.join(project.root, "package.json"));
  const outDir = tsconfig?.config.compilerOptions?.outDir;
  const output = tsconfig && outDir ? path.resolve(path.dirname(tsconfig.path), outDir) : undefined;
  const isOutput = (file: string): boolean => output !== undefined && output !== project.root && isInside(file, output);
  const files = withoutOutput(project.root, listSourceFiles(project.root, named, { dot: true })).map(realPath);
  return [...new Set(files)].filter(
    (file) => !isOutput(file) && !isDeclarationFile(file) && !isDependency(project.pathOf(file)),
  );
}

/**
 * A build says the same of each of these that it loads. The disk does not show which it does, so an error stands only
 * where one of the `included` files imports the file. Otherwise it is a warning, unless the config excludes the file.
 */
export function leftOutFindings(project: Project, included: string[]): Diagnostic[] {
  let imported: Set<string> | undefined;
  const others = governedBy(project, sourcesBeside(project)).filter((file) => !project.includes(file));
  return others.flatMap((file): Diagnostic[] => {
    const { diagnostics, source } = surveyFile(project, file, "advised");
    if (diagnostics.length === 0) return [];
    const form = project.leftOut(file)?.scope.form;
    if (form === "aspect" || (imported ??= new Set(included.flatMap((it) => importedFiles(it)))).has(file))
      return diagnostics;
    if (form === "excluded" || sourceMapUrlOf(source)) return [];
    const hint = 'If no program loads this file, add it to "exclude".';
    const hinted = form === "nearly" ? diagnostics : diagnostics.map((found) => withFurtherRemedy(found, hint));
    return project.config.applyRules(hinted.map((found) => ({ ...found, severity: "warning" })));
  });
}
