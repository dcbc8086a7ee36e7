// Describes assignments, `++` and `--`, and the targets of destructuring and loops.
import type * as t from "@babel/types";
import type { WriteFact } from "@weftwork/engine";
import { dottedPath, isAnonymous, isMember, startOf, unwrap } from "../syntax/nodes.js";
import type { Collector, Naming } from "./collector.js";
import { isMacro } from "./macros.js";
import { keyOf, nameKey } from "./scopes.js";

const NAMING_OPERATORS = ["=", "&&=", "||=", "??="];

export function collectAssignment(it: Collector, node: t.AssignmentExpression): void {
  const target = unwrap(node.left);
  if (target.type === "ArrayPattern" || target.type === "ObjectPattern") {
    collectTarget(it, target);
    it.visit(node.right);
    return;
  }
  const names = NAMING_OPERATORS.includes(node.operator);
  // `(x) = function () {}` stays anonymous.
  const namesValue =
    names && node.left.type === "Identifier" && !node.left.extra?.parenthesized && isAnonymous(node.right);
  if (isMacro(it, node.right)) it.body.assignsMacro = true;
  else collectWrite(it, node, target, { form: "assign", operator: node.operator, namesValue });
  const naming = names ? namingOf(target, node) : undefined;
  if (naming?.modifiers?.includes("export") && node.right.type === "Identifier")
    it.facts.exported.push(node.right.name);
  it.visit(node.right, naming);
}

/** Where the value is not used, the cheaper prefix form does as well. */
export function collectUpdate(it: Collector, node: t.UpdateExpression, isUsed: boolean): void {
  collectWrite(it, node, unwrap(node.argument), {
    form: node.prefix || !isUsed ? "prefix" : "postfix",
    operator: node.operator,
  });
}

export function collectTarget(it: Collector, value: t.Node | null, fallback?: t.Node): void {
  if (!value) return;
  const node = unwrap(value);
  switch (node.type) {
    case "ArrayPattern":
      return node.elements.forEach((element) => collectTarget(it, element));
    case "ObjectPattern":
      return node.properties.forEach((property) => collectTarget(it, property));
    case "ObjectProperty":
      if (node.computed) it.visit(node.key);
      return collectTarget(it, node.value);
    case "RestElement":
      return collectTarget(it, node.argument);
    case "AssignmentPattern":
      collectTarget(it, node.left, node.right);
      return it.visit(node.right, namingOf(node.left, node));
    default:
      return collectWrite(it, node, node, {
        form: "target",
        namesValue: node.type === "Identifier" && !node.extra?.parenthesized && isAnonymous(fallback),
      });
  }
}

function collectWrite(
  it: Collector,
  node: t.Node,
  target: t.Node,
  write: Pick<WriteFact, "form" | "operator" | "namesValue">,
): void {
  const shared = { ...write, start: startOf(node), context: it.context };
  if (!isMember(target)) {
    it.visit(target);
    if (target.type !== "Identifier" || !it.wants("local")) return;
    const { type, anchors = [] } = it.scopes.find(target.name)?.binding ?? {};
    const at = startOf(target);
    it.add("writes", node, { ...shared, at, variable: { name: target.name, at, type, marks: { anchors } } });
    return;
  }
  it.visit(target.object);
  if (target.computed) it.visit(target.property);
  if (it.wants("set", "get")) {
    const key = keyOf(target.property, target.computed);
    it.add("writes", node, {
      ...shared,
      at: startOf(unwrap(target.property)),
      object: it.scopes.reference(target.object),
      key,
    });
  }
}

/** What a function takes from being assigned to `target`. */
function namingOf(target: t.Node, assignment: t.Node): Naming | undefined {
  const marks = { anchors: [startOf(assignment)] };
  if (target.type === "Identifier") return { key: nameKey(target.name), at: startOf(target), marks };
  if (!isMember(target)) return undefined;
  const at = startOf(unwrap(target.property));
  if (dottedPath(target)?.join(".") === "module.exports") return { at, marks, modifiers: ["export"], isDefault: true };
  const path = dottedPath(target.object) ?? [];
  const isExport = ["exports", "module.exports"].includes(path.join("."));
  const [last = "", before] = path.toReversed();
  const owner = last === "prototype" ? before : /^[A-Z]/.test(last) ? last : undefined;
  return { key: keyOf(target.property, target.computed), owner, at, marks, modifiers: isExport ? ["export"] : [] };
}
