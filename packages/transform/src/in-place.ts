// Weaves a file and compiles nothing: types, decorators, JSX and comments are left for the host's own compiler.
import { createRequire } from "node:module";
import type * as Generator from "@babel/generator";
import type * as t from "@babel/types";
import { weave, type Effects, type WeaveInput } from "@weftwork/babel-plugin";
import { isTypeScript, parseFor, specifierOf, type Project } from "@weftwork/config";
import type { Diagnostic } from "@weftwork/engine";
import type { Output } from "./transform.js";

/** Compilers look for these only before the first statement. */
const PRAGMA = /^\/\s*<reference\b|@(jsx\w*|flow|refresh|(?:jest|vitest)-environment)\b/;

export interface InPlace extends Effects {
  /** There is none where the file stays as it is. */
  output?: Output;
  warnings: Diagnostic[];
}

export function weaveInPlace(input: WeaveInput): InPlace {
  const { project, filename, source } = input;
  const interest = project.interest(filename, source);
  const ast = interest && parseFor(interest, project.pathOf(filename), source, { attachComment: true });
  if (!interest || !ast) return { advised: [], annotated: [], warnings: [] };

  const [first] = ast.program.body;
  const { changed, ...found } = weave({ imports: importsOfSources(project, filename), ...input }, ast, interest);
  if (!changed) return found;
  // The imports name these files, and the warnings are about their exports.
  for (const file of project.moduleFiles().values()) input.watch?.(file);

  keepPragmasFirst(ast.program, first, isTypeScript(filename));
  const { generate } = createRequire(import.meta.url)("@babel/generator") as typeof Generator;
  const { code, map } = generate(ast, { sourceMaps: true, sourceFileName: filename, compact: false }, source);
  return { ...found, output: { code, map: map ? { ...map } : undefined } };
}

/** Names each aspect by its source file, as few hosts find `timing.ts` for `timing.js`. */
export function importsOfSources(project: Project, importer: string): Record<string, string> {
  return Object.fromEntries(
    [...project.moduleFiles()].map(([written, file]) => [written, specifierOf(file, project.locate(importer))]),
  );
}

/** `first` is the statement that was first before weaving. */
function keepPragmasFirst(program: t.Program, first: t.Statement | undefined, isTyped: boolean): void {
  const pragmas = first?.leadingComments?.filter(({ value }) => PRAGMA.test(value)) ?? [];
  // Woven code has no types of its own.
  const unchecked: t.Comment[] = isTyped ? [{ type: "CommentLine", value: " @ts-nocheck" }] : [];
  const head = program.directives[0] ?? program.body[0];
  // The printer shows a comment once, where it first meets it.
  if (head) head.leadingComments = [...unchecked, ...pragmas, ...(head.leadingComments ?? [])];
}
