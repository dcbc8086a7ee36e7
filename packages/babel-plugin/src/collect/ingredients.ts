// Describes what the value of a field is made from, where that may turn out to be a function.
import type * as t from "@babel/types";
import type { Ingredients } from "@weftwork/engine";
import { forEachChild, isCall, isFunctionValue, isMember, lastName, unwrap } from "../syntax/nodes.js";

const PLAIN_VALUES = new Set<t.Node["type"]>([
  "ArrayExpression",
  "ClassExpression",
  "NewExpression",
  "ObjectExpression",
]);

export function ingredientsOf(value: t.Node): Ingredients | undefined {
  const root = unwrap(value);
  if (isFunctionValue(root) || PLAIN_VALUES.has(root.type) || root.type.endsWith("Literal")) return undefined;
  const found: Ingredients = { binds: false, names: [] };
  // `isCandidate` holds for the value itself, its branches, and arguments.
  const visit = (wrapped: t.Node, isCandidate: boolean): void => {
    const node = unwrap(wrapped);
    const name = isCandidate ? lastName(node) : undefined;
    if (name !== undefined) found.names.push(name);
    if (isCall(node)) {
      found.binds ||= isMember(unwrap(node.callee)) && lastName(node.callee) === "bind";
      visit(node.callee, false);
      for (const argument of node.arguments) visit(argument, true);
    } else if (node.type === "ConditionalExpression") {
      visit(node.test, false);
      visit(node.consequent, isCandidate);
      visit(node.alternate, isCandidate);
    } else {
      const hasCandidates = node.type === "ImportExpression" || (isCandidate && node.type === "LogicalExpression");
      forEachChild(node, (child) => visit(child, hasCandidates));
    }
  };
  visit(root, true);
  return found;
}
