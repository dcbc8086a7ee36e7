// Deno preloads nothing in a worker, so its code is woven only if it registers Weftwork itself.
import path from "node:path";
import type * as t from "@babel/types";
import { warning, type Diagnostic } from "@weftwork/engine";
import { textIfPresent } from "@weftwork/files";
import { requestsOf } from "@weftwork/survey";
import { mayHave, nameOf, nodesOfSource } from "@weftwork/syntax";

export function workersIn(file: string): t.NewExpression[] {
  const text = textIfPresent(file) ?? "";
  const nodes = mayHave(text, "new", "Worker") ? nodesOfSource(file, text) : [];
  return nodes.filter((node) => node.type === "NewExpression").filter(({ callee }) => nameOf(callee) === "Worker");
}

/** `name` is what messages call the file. */
export function workerFindings(file: string, name: string, worker: t.NewExpression): Diagnostic[] {
  const script = scriptOf(worker);
  const isRegister = (specifier: string): boolean => specifier.endsWith("weftwork/register");
  if (script && requestsOf(path.resolve(file, "..", script), isRegister).length > 0) return [];
  const cause = "Deno preloads nothing in a worker, so its code is not woven.";
  const remedy = `Give it a file that has only: import "weftwork/register"; await import("${script ?? "./worker.ts"}");`;
  return [warning("unwoven-code", { file: name, line: worker.loc?.start.line }, cause, remedy)];
}

/** The path in `new URL(path)`, `new URL(path).href` or `import.meta.resolve(path)`. */
function scriptOf({ arguments: [given] }: t.NewExpression): string | undefined {
  const url = given?.type === "MemberExpression" ? given.object : given;
  const written = url?.type === "NewExpression" || url?.type === "CallExpression" ? url.arguments[0] : undefined;
  return written?.type === "StringLiteral" ? written.value : undefined;
}
