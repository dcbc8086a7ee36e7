import { parse, type ParseResult, type ParserPlugin } from "@babel/parser";
import { WeftworkError, type Interest } from "@weftwork/engine";
import { isDeclarationFile, isTypeScript } from "./files.js";

/** Reads any of the dialects that can be woven. What the parser can recover from is left for the compiler to report. */
export function parseSource(file: string, source: string, { attachComment = false } = {}): ParseResult {
  const typescript = isTypeScript(file);
  const plugins: ParserPlugin[] = ["decorators", "decoratorAutoAccessors"];
  if (typescript) plugins.push(["typescript", { dts: isDeclarationFile(file) }]);
  if (!typescript || file.endsWith("x")) plugins.push("jsx");
  const attempt = (chosen: ParserPlugin[]): ParseResult =>
    parse(source, {
      sourceType: "unambiguous",
      errorRecovery: true,
      allowReturnOutsideFunction: true,
      attachComment,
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
        loc ? `${file}:${loc.line}:${loc.column + 1}` : file,
        message.replace(/ \(\d+:\d+\)$/, ""),
        "Fix this syntax error.",
      );
    }
  }
}

/** Gives nothing for a file that does not parse, where the config leaves it out: it may be in any dialect. */
export function parseFor({ isLeftOut }: Interest, ...input: Parameters<typeof parseSource>): ParseResult | undefined {
  try {
    return parseSource(...input);
  } catch (error) {
    if (isLeftOut && error instanceof WeftworkError) return undefined;
    throw error;
  }
}
