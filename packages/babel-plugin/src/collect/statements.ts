// Describes `catch` clauses, and the statements that follow a doc comment.
import type * as t from "@babel/types";
import type { StatementFact } from "@weftwork/engine";
import { forEachChild, isAnonymous, isFunction, isLoop, spanOf, startOf, valueSlot } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";
import { collectPattern } from "./patterns.js";

export function collectHandler(it: Collector, node: t.CatchClause): void {
  if (it.wants("handler")) {
    const { param } = node;
    it.add("handlers", node, {
      at: startOf(node),
      isPattern: !!param && param.type !== "Identifier",
      hasParameter: !!param,
      context: it.context,
    });
  }
  it.scopes.within({ parameters: node.param ? [node.param] : [] }, () => {
    collectPattern(it, node.param);
    it.visit(node.body, {});
  });
}

export function collectStatement(it: Collector, node: t.Node): void {
  const form = formOf(node);
  if (!form) return;
  const [owner] = valueSlot(node) ?? [];
  const isNamed = owner?.type === "VariableDeclarator" && isAnonymous(owner.init);
  const namesValue = isNamed && owner.id.type === "Identifier" ? owner.id.name : undefined;
  const ties = form === "definition" ? {} : tiesOf(form === "other" || !owner ? node : owner, form === "other");
  it.add("statements", node, { span: spanOf(node), form, ...ties, namesValue, context: it.context });
}

function formOf(node: t.Node): StatementFact["form"] | undefined {
  if (node.type === "ExportNamedDeclaration" && node.declaration) return formOf(node.declaration);
  if (node.type === "VariableDeclaration")
    return node.declarations.length === 1 && valueSlot(node) ? "variable" : "variables";
  if (node.type.endsWith("Statement")) return valueSlot(node) ? "expression" : "other";
  return /Declaration$|^Object(Property|Method)$/.test(node.type) ? "definition" : undefined;
}

/** What keeps the code from simply moving into a function. Only a whole statement can jump. */
function tiesOf(root: t.Node, canJump: boolean): Pick<StatementFact, "awaits" | "escapes"> {
  const ties = { awaits: false, escapes: false };
  const visit = (node: t.Node, targets: string[]): void => {
    if (isFunction(node) || node.type === "ClassBody") return;
    const isJump = node.type === "BreakStatement" || node.type === "ContinueStatement";
    const leaves = node.type === "ReturnStatement" || (isJump && !targets.includes(node.label?.name ?? node.type));
    const kind = node.type === "VariableDeclaration" ? node.kind : undefined;
    ties.awaits ||=
      node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await) || kind === "await using";
    ties.escapes ||= node.type === "YieldExpression" || (canJump && (leaves || kind === "var"));
    const inner = isLoop(node)
      ? ["BreakStatement", "ContinueStatement"]
      : node.type === "SwitchStatement"
        ? ["BreakStatement"]
        : node.type === "LabeledStatement"
          ? [node.label.name]
          : [];
    forEachChild(node, (child) => visit(child, [...targets, ...inner]));
  };
  visit(root, []);
  return ties;
}
