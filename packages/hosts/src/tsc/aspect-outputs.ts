// tsc leaves imports as they are, so woven code must name the JavaScript that each aspect becomes.
import path from "node:path";
import type { Project } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import {
  isDependency,
  isFile,
  isOwnPackage,
  isTypeScript,
  realPath,
  remember,
  specifierOf,
  toPosix,
} from "@weftwork/files";
import { resolveImport } from "@weftwork/modules";
import { requireAspectModules } from "@weftwork/project";
import type Ts from "typescript";
import type { Program, TypeScript } from "./typescript.js";

/** For a file whose JavaScript goes to `output`. */
export function importsOfOutputs(
  ts: TypeScript,
  program: Program,
  project: Project,
  output: string,
): Record<string, string> {
  requireAspectModules(project);
  const aliased = project.config.modules.flatMap(({ specifier, candidates }): [string, string][] => {
    const { file } =
      candidates.length > 0 || isOwnPackage(specifier)
        ? { file: undefined }
        : resolveImport(specifier, path.join(project.root, "package.json"), "code");
    return file && isTypeScript(file) && !isDependency(file) && program.getSourceFile(file) ? [[specifier, file]] : [];
  });
  const entries = [...project.moduleFiles(), ...aliased].map(([written, file]): [string, string] => {
    const compiled = remember(program, file, () => outputOf(ts, program, file));
    if (compiled === undefined && isTypeScript(file)) {
      const remedy = 'Add it to "include" in the tsconfig, or to a project that the tsconfig references.';
      throw WeftworkError.at(
        "host-setup",
        project.pathOf(file),
        "This aspect needs compiling, but is no part of this build.",
        remedy,
      );
    }
    return [written, specifierOf(path.resolve(compiled ?? file), path.resolve(output))];
  });
  return Object.fromEntries(entries);
}

function outputOf(ts: TypeScript, program: Program, file: string): string | undefined {
  const isIt = (name: string): boolean =>
    path.basename(name) === path.basename(file) && realPath(path.resolve(name)) === realPath(file);
  const own = program.getSourceFiles().find((it) => isIt(it.fileName) && ts.sourceFileMayBeEmitted(it, program));
  if (own) return ts.getOutputPathsFor(own, program, false).jsFilePath;

  const references = new Set(program.getResolvedProjectReferences());
  for (const it of references) it?.references?.forEach((next) => references.add(next));
  const outputsIn = (project: Ts.ParsedCommandLine | undefined): string[] => {
    const name = project?.fileNames.find(isIt);
    return project && name ? ts.getOutputFileNames(project, name, !ts.sys.useCaseSensitiveFileNames).slice(0, 1) : [];
  };
  // A project that is not referenced counts only once it has been built.
  return (
    [...references].flatMap((it) => outputsIn(it?.commandLine))[0] ??
    outputsIn(otherProjectOf(ts, program, file)).find(isFile)
  );
}

/** The project of the tsconfig.json above the aspect, if that is in a folder of its own. */
function otherProjectOf(ts: TypeScript, program: Program, file: string): Ts.ParsedCommandLine | undefined {
  const config = ts.findConfigFile(toPosix(path.dirname(file)), (name) => ts.sys.fileExists(name));
  const own = program.getCompilerOptions().configFilePath;
  if (!config || typeof own !== "string" || path.resolve(own, "..") === path.resolve(config, "..")) return undefined;
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic(): void {} };
  const parsed = ts.getParsedCommandLineOfConfigFile(config, undefined, host);
  return parsed?.options.noEmit ? undefined : parsed;
}
