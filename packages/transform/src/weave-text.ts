// Weaves a file and compiles nothing: types, decorators, JSX and comments are left for the host's own compiler.
import path from "node:path";
import { checkAspectModules, remember, settle, specifierOf, type FileInput, type Project } from "@weftwork/config";
import type { Diagnostic, Effects } from "@weftwork/engine";
import type { Output } from "./output.js";

export interface TextInput extends FileInput {
  /** The default is true. */
  sourceMap?: boolean;
  /** Starts the code with `// @ts-nocheck`, for a host that may check types. Woven code has none of its own. */
  unchecked?: boolean;
}

export interface WovenFile extends Effects {
  /** There is none where the file stays as it is. */
  output?: Output;
  warnings: Diagnostic[];
}

/** Throws the errors in the file. */
export function weaveText(input: TextInput): WovenFile {
  const { project, filename, source, sourceMap = true, unchecked = false } = input;
  let code = "";
  const woven = settle(input, (subject) => {
    const answer = project.config.weave({ subject, sourceMap, unchecked }, source);
    code = answer[1];
    return answer[0];
  });
  if (!woven) return { advised: [], annotated: [], warnings: [] };

  const { advised, annotated, mappings } = woven;
  const warnings = [...woven.warnings, ...(woven.hasAdvice ? checkAspectModules(project) : [])];
  if (!woven.isChanged) return { advised, annotated, warnings };
  // The imports name these files, and the warnings are about their exports.
  for (const file of project.moduleFiles().values()) input.watch?.(file);
  const map =
    mappings === null
      ? undefined
      : { version: 3 as const, sources: [filename], sourcesContent: [source], names: [], mappings };
  return { advised, annotated, warnings, output: { code, map } };
}

/** Names each aspect by its source file, as few hosts find `timing.ts` for `timing.js`. */
export function importsOfSources(project: Project, importer: string): Record<string, string> {
  const located = project.locate(importer);
  return remember(project, `imports in ${path.dirname(located)}`, () =>
    Object.fromEntries([...project.moduleFiles()].map(([written, file]) => [written, specifierOf(file, located)])),
  );
}
