// Weaves JavaScript or TypeScript and compiles nothing: types, decorators, JSX and comments are left for the host.
import type { Diagnostic, Effects } from "@weftwork/engine";
import { settle, type FileInput } from "@weftwork/survey";
import { checkAspectModules, checkPackages } from "./aspect-modules.js";
import { checkDefaultImports } from "./imports.js";
import type { Output } from "./output.js";

export interface TextInput extends FileInput {
  /** The default is true. */
  sourceMap?: boolean;
  /** Starts the code with `// @ts-nocheck`, for a host that may check types. Woven code has none of its own. */
  unchecked?: boolean;
  /** Starts each statement on the line that it has in the source, for a host that follows no source map. */
  keepsLines?: boolean;
  /** The driver has found that there is nothing to do. */
  isRuledOut?: boolean;
}

export interface WovenFile extends Effects {
  /** There is none where the file stays as it is. */
  output?: Output;
  warnings: Diagnostic[];
}

/** Throws the errors in the file. */
export function weaveScript(input: TextInput): WovenFile {
  const { project, filename, source, sourceMap = true, unchecked = false, keepsLines = false } = input;
  if (input.isRuledOut) return { advised: [], annotated: [], warnings: [] };
  let code = "";
  const woven = settle(input, (subject) => {
    const answer = project.config.weave({ subject, sourceMap, unchecked, keepsLines }, source);
    code = answer[1];
    return answer[0];
  });
  if (!woven) return { advised: [], annotated: [], warnings: [] };

  checkPackages(project, filename, woven.packages);
  if (woven.hasAdvice) checkDefaultImports(project, filename, input.imports);
  const { advised, annotated, mappings } = woven;
  const warnings = [...woven.warnings, ...(woven.hasAdvice ? checkAspectModules(project) : [])];
  if (!woven.isChanged) return { advised, annotated, warnings };
  // The imports name these files, and the warnings are about their exports.
  const imported = new Set(advised.map((id) => project.config.advice[id]?.module));
  for (const [specifier, file] of project.moduleFiles())
    if (!input.imports || imported.has(specifier)) input.watch?.(file);
  const map =
    mappings === null
      ? undefined
      : { version: 3 as const, sources: [filename], sourcesContent: [source], names: [], mappings };
  return { advised, annotated, warnings, output: { code, map } };
}
