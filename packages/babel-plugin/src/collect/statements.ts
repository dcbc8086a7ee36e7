// Describes `catch` clauses, and the statements that follow a doc comment.
import type * as t from "@babel/types";
import type { StatementFact } from "@weftwork/engine";
import {
  forEachChild,
  isAnonymous,
  isFunction,
  isLoop,
  isOwnField,
  spanOf,
  startOf,
  unwrap,
  valueSlot,
} from "../syntax/nodes.js";
import type { Collector } from "./collector.js";
import { collectPattern } from "./patterns.js";

export function collectHandler(collector: Collector, node: t.CatchClause): void {
  if (collector.wants("handler")) {
    const { param } = node;
    collector.add("handlers", node, {
      at: startOf(node),
      isPattern: !!param && param.type !== "Identifier",
      hasParameter: !!param,
      context: collector.context,
    });
  }
  collector.scopes.within({ parameters: node.param ? [node.param] : [] }, () => {
    collectPattern(collector, node.param);
    collector.visit(node.body, {});
  });
}

export function collectStatement(collector: Collector, node: t.Node): void {
  const form = formOf(node);
  if (!form) return;
  const [owner] = valueSlot(node) ?? [];
  const isNamed = owner?.type === "VariableDeclarator" && isAnonymous(owner.init);
  const namesValue = isNamed && owner.id.type === "Identifier" ? owner.id.name : undefined;
  const ties = form === "definition" ? {} : tiesOf(form === "other" || !owner ? node : owner, form === "other");
  collector.add("statements", node, {
    span: spanOf(node),
    form,
    ...ties,
    assignsField: assignsField(node) || undefined,
    namesValue,
    context: collector.context,
  });
}

function assignsField(statement: t.Node): boolean {
  const value = statement.type === "ExpressionStatement" ? unwrap(statement.expression) : undefined;
  return value?.type === "AssignmentExpression" && value.operator === "=" && isOwnField(value.left);
}

function formOf(node: t.Node): StatementFact["form"] | undefined {
  if (node.type === "ExportNamedDeclaration" && node.declaration) return formOf(node.declaration);
  if (node.type === "VariableDeclaration")
    return node.declarations.length === 1 && valueSlot(node) ? "variable" : "variables";
  if (node.type.endsWith("Statement")) return valueSlot(node) ? "expression" : "other";
  return /Declaration$|^(Directive|ObjectMethod|ObjectProperty|TSDeclareFunction)$/.test(node.type)
    ? "definition"
    : undefined;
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
