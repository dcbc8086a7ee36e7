// Babel's parser, for the few readers that need a syntax tree. Weaving does not load it.
import type * as Parser from "@babel/parser";
import type { ParseResult, ParserPlugin } from "@babel/parser";
import type * as t from "@babel/types";
import { WeftworkError } from "@weftwork/engine";
import { isDeclarationFile, isTypeScript, lazy } from "@weftwork/files";
import { nodesIn } from "./nodes.js";

export const parser = lazy<typeof Parser>("@babel/parser");

/** Reads any of the dialects that can be woven. What the parser can recover from is left for the compiler to report. */
export function parseSource(file: string, source: string): ParseResult {
  const typescript = isTypeScript(file);
  const plugins: ParserPlugin[] = ["decorators", "decoratorAutoAccessors"];
  if (typescript) plugins.push(["typescript", { dts: isDeclarationFile(file) }]);
  if (!typescript || file.endsWith("x")) plugins.push("jsx");
  const attempt = (chosen: ParserPlugin[]): ParseResult =>
    parser().parse(source, {
      sourceType: "unambiguous",
      errorRecovery: true,
      allowReturnOutsideFunction: true,
      attachComment: false,
      plugins: chosen,
    });
  try {
    return attempt(plugins);
  } catch (error) {
    try {
      // Only these allow any expression after the `@`.
      return attempt(["decorators-legacy", ...plugins.slice(1)]);
    } catch {
      const { message, loc } = error as Error & { loc?: { line: number; column: number } };
      throw WeftworkError.at(
        "syntax-error",
        { file, line: loc?.line, column: loc && loc.column + 1 },
        message.replace(/ \(\d+:\d+\)$/, ""),
        "Fix this syntax error.",
      );
    }
  }
}

/** With the comments. There are none where the source does not parse, which its compiler will report. */
export function nodesOfSource(file: string, source: string): t.Node[] {
  try {
    return nodesIn(parseSource(file, source));
  } catch (error) {
    if (error instanceof WeftworkError) return [];
    throw error;
  }
}
