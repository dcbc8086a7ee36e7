// Carries out the engine's plan, from the leaves up: by the time a node is rewritten, all inside it has been.
import { isExpression } from "@babel/types";
import type * as t from "@babel/types";
import type { Plan } from "@weftwork/engine";
import type { Collected } from "../collect/index.js";
import { isField, isFunction, isLoop, isMember, mapChildren, spanOf, unwrap } from "../syntax/nodes.js";
import { rewriteChain } from "./chains.js";
import { rewriteClass } from "./classes.js";
import { rewriteDeclaration, rewriteLoopHead } from "./declarations.js";
import { rewriteFunction } from "./functions.js";
import { Rewriter } from "./rewriter.js";
import { rewriteHandler, rewriteStatement } from "./statements.js";
import { block } from "./templates.js";
import { rewriteWrite } from "./writes.js";

/** Gives whether more than comments changed. */
export function rewrite(file: t.File, plan: Plan, { nodes }: Collected): boolean {
  for (const { index, text } of plan.comments) {
    Object.assign(file.comments?.[index] ?? {}, text === null ? { ignore: true } : { value: text });
  }
  if (plan.code === "" && plan.classes.length === 0) return false;
  const it = new Rewriter(plan, nodes);
  const { program } = file;
  program.body = [...it.templates.header, ...statements(it, program.body), ...it.templates.footer];
  if (plan.isModule) program.sourceType = "module";
  return true;
}

function statements(it: Rewriter, list: t.Statement[]): t.Statement[] {
  return list.flatMap((statement) => [
    ...it.hosting(() => visit(it, statement) as t.Statement).flat(),
    ...it.following.splice(0),
  ]);
}

function visit(it: Rewriter, node: t.Node): t.Node {
  // A macro such as `$state(…)` must stay the whole value of its field.
  const isKept = (inner: t.Node): boolean => inner.type === "CallExpression" && !it.edits.chains.has(inner);
  if (!it.pending && isExpression(node) && !isKept(unwrap(node))) return selfContained(it, node);
  // A default must be rewritten with its target, and a loop's body with its head.
  const targetEdit = node.type === "AssignmentPattern" ? it.edits.writes.get(node.left) : undefined;
  visitChildren(it, node);
  if (node.type === "AssignmentPattern" && targetEdit && targetEdit.default !== null) {
    node.right = it.templates.expression(targetEdit.default, node, { value: node.right });
  }
  if (node.type === "ForInStatement" || node.type === "ForOfStatement") rewriteLoopHead(it, node);
  if (node.type === "VariableDeclaration") rewriteDeclaration(it, node);
  if (node.type === "CatchClause") rewriteHandler(it, node);
  if (node.type === "ClassDeclaration" || node.type === "ClassExpression") rewriteClass(it, node);
  if (isFunction(node)) return rewriteFunction(it, node);
  return rewriteWrite(it, node) ?? rewriteChain(it, node) ?? rewriteStatement(it, node) ?? node;
}

function visitChildren(it: Rewriter, node: t.Node): void {
  if (node.type === "BlockStatement" || node.type === "StaticBlock" || node.type === "TSModuleBlock") {
    node.body = statements(it, node.body);
  } else if (node.type === "SwitchCase") {
    node.test &&= visit(it, node.test) as t.Expression;
    node.consequent = statements(it, node.consequent);
  } else {
    mapChildren(node, (child, key) => visitChild(it, node, child, key));
  }
}

function visitChild(it: Rewriter, parent: t.Node, child: t.Node, key: string): t.Node {
  if (key === "params" || (key === "value" && isField(parent)))
    return it.withPending(undefined, () => visit(it, child));
  if (key === "body" && (isLoop(parent) || parent.type === "ArrowFunctionExpression")) {
    // Each run of the body needs its own declarations.
    const [declarations, body] = it.hosting(() => visit(it, child));
    if (declarations.length === 0) return body;
    return block([
      ...declarations,
      isExpression(body) ? { type: "ReturnStatement", argument: body, loc: child.loc } : (body as t.Statement),
    ]);
  }
  const edit =
    it.keys.size > 0 && key === (isMember(parent) ? "property" : "key")
      ? it.keys.get(String(spanOf(unwrap(child))))
      : undefined;
  if (!edit) return visit(it, child);
  it.declare(edit.declare);
  Object.assign(parent, { computed: true });
  return it.templates.expression(edit.code, child, { key: visit(it, child) });
}

/** Where no statement can hold declarations, an arrow does. Such code cannot `await` or `yield`. */
function selfContained(it: Rewriter, node: t.Expression): t.Node {
  const [declarations, argument] = it.hosting(() => visit(it, node) as t.Expression);
  if (declarations.length === 0) return argument;
  const body = block([...declarations, { type: "ReturnStatement", argument }]);
  return {
    type: "CallExpression",
    callee: { type: "ArrowFunctionExpression", params: [], body, async: false, expression: false },
    arguments: [],
  };
}
