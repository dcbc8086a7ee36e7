// SWC compiles each export to a getter, which a test cannot assign or mock. This rewrites its CommonJS to work as tsc's.
//
//   export let count = 0;                  let count = 0; exports.count = count;
//   export function add() { count++; }     exports.add = add; function add() { exports.count++; }
//   let last; export { last as latest };   let last;
//   last = 1;                              exports.latest = last = 1;
//
// So a variable that is declared with `export` lives in its property. Any other export is a copy that each write renews.
import type * as Swc from "@swc/core";
import type { Output } from "@weftwork/project";
import { loadSwc } from "../load-swc.js";
import { applyEdits } from "./edits.js";
import { exportTableOf } from "./export-table.js";
import { Rewriter } from "./rewriter.js";
import { Tree, namesIn } from "./tree.js";

/** SWC made `output` from `source`, which it parsed with `syntax`. */
export function withPlainExports(output: Output, source: string, syntax: Swc.ParserConfig): Output {
  const tree = new Tree(output.code);
  const table = exportTableOf(tree.program);
  if (!table) return output;
  const body = tree.program.body.filter((statement) => !table.statements.includes(statement as Swc.Statement));

  let variables: Set<string> | undefined;
  const isVariable = (name: string): boolean => (variables ??= exportedVariables(source, syntax)).has(name);
  const rewriter = new Rewriter(tree, unusedName("_exported", output.code), isVariable);
  rewriter.rewrite(table.getters, body);

  const ranges = table.statements.map((statement) => tree.rangeOf(statement));
  const header = { start: ranges[0]?.start ?? 0, end: ranges.at(-1)?.end ?? 0, text: rewriter.header(table.getters) };
  return applyEdits(output, [header, ...rewriter.edits]);
}

/** The names of `export var`, `export let` and `export const`. The output no longer tells them from `export { … }`. */
function exportedVariables(source: string, syntax: Swc.ParserConfig): Set<string> {
  const { body } = loadSwc().parseSync(source, syntax);
  const declarations = body.flatMap((statement) =>
    statement.type === "ExportDeclaration" && statement.declaration.type === "VariableDeclaration"
      ? [statement.declaration]
      : [],
  );
  return new Set(declarations.flatMap(({ declarations }) => declarations.flatMap(({ id }) => namesIn(id))));
}

function unusedName(wanted: string, code: string): string {
  let name = wanted;
  while (code.includes(name)) name += "_";
  return name;
}
