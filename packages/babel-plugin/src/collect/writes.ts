// Describes assignments, `++` and `--`, and the targets of destructuring and loops.
import type * as t from "@babel/types";
import type { VariableFact, WriteFact } from "@weftwork/engine";
import { dottedPath, isAnonymous, isMember, isOwnField, startOf, unwrap } from "../syntax/nodes.js";
import type { Collector, Naming } from "./collector.js";
import { isExportsObject, isModuleExports, noteExportAssignment } from "./exports.js";
import { isMacro } from "./macros.js";
import { hookCalledBy } from "./react.js";
import { keyOf, nameKey } from "./scopes.js";
import { describeType } from "./types.js";
import { noteKey } from "./uses.js";

const NAMING_OPERATORS = ["=", "&&=", "||=", "??="];

export function collectAssignment(collector: Collector, node: t.AssignmentExpression): void {
  const target = unwrap(node.left);
  if (target.type === "ArrayPattern" || target.type === "ObjectPattern") {
    collectTarget(collector, target);
    collector.visit(node.right);
    return;
  }
  if (node.operator === "=") noteExportAssignment(collector, target, node.right);
  const names = NAMING_OPERATORS.includes(node.operator);
  // `(x) = function () {}` stays anonymous.
  const namesValue =
    names && node.left.type === "Identifier" && !node.left.extra?.parenthesized && isAnonymous(node.right);
  if (isMacro(collector, node.right)) collector.body.assignsMacro = true;
  else collectWrite(collector, node, target, { form: "assign", operator: node.operator, namesValue });
  const naming = names ? namingOf(target, node) : undefined;
  if (naming?.modifiers?.includes("export") && node.right.type === "Identifier")
    collector.facts.exported.push(node.right.name);
  collector.visit(node.right, naming);
}

/** Where the value is not used, the cheaper prefix form does as well. */
export function collectUpdate(collector: Collector, node: t.UpdateExpression, isUsed: boolean): void {
  collectWrite(collector, node, unwrap(node.argument), {
    form: node.prefix || !isUsed ? "prefix" : "postfix",
    operator: node.operator,
  });
}

export function collectTarget(collector: Collector, value: t.Node | null, fallback?: t.Node): void {
  if (!value) return;
  const node = unwrap(value);
  switch (node.type) {
    case "ArrayPattern":
      return node.elements.forEach((element) => collectTarget(collector, element));
    case "ObjectPattern":
      return node.properties.forEach((property) => collectTarget(collector, property));
    case "ObjectProperty":
      noteKey(collector, node.key, node.computed);
      if (node.computed) collector.visit(node.key);
      return collectTarget(collector, node.value);
    case "RestElement":
      return collectTarget(collector, node.argument);
    case "AssignmentPattern":
      collectTarget(collector, node.left, node.right);
      return collector.visit(node.right, namingOf(node.left, node));
    default:
      return collectWrite(collector, node, node, {
        form: "target",
        namesValue: node.type === "Identifier" && !node.extra?.parenthesized && isAnonymous(fallback),
      });
  }
}

function collectWrite(
  collector: Collector,
  node: t.Node,
  target: t.Node,
  write: Pick<WriteFact, "form" | "operator" | "namesValue">,
): void {
  if (isMember(target)) {
    collector.visit(target.object);
    noteKey(collector, target.property, target.computed);
    if (target.computed) collector.visit(target.property);
    if (!collector.wants("set") && !collector.wants("get")) return;
  } else {
    collector.visit(target);
    if (target.type !== "Identifier" || !collector.wants("local")) return;
  }
  collector.add("writes", node, {
    start: startOf(node),
    at: startOf(isMember(target) ? unwrap(target.property) : target),
    form: write.form,
    operator: write.operator,
    object: isMember(target) ? collector.scopes.reference(target.object) : undefined,
    key: isMember(target) ? keyOf(target.property, target.computed) : undefined,
    variable: isMember(target) ? undefined : describeVariable(collector, target),
    isStore: isStore(target) || undefined,
    namesValue: write.namesValue || undefined,
    context: collector.context,
  });
}

function describeVariable(collector: Collector, id: t.Identifier): VariableFact {
  const { type, value, anchors = [] } = collector.scopes.find(id.name)?.binding ?? {};
  return {
    name: id.name,
    at: startOf(id),
    type: type && describeType(type),
    marks: { anchors },
    fromHook: hookCalledBy(value),
  };
}

function isStore(target: t.Node): boolean {
  let root = target;
  while (isMember(root)) root = unwrap(root.object);
  return root.type === "Identifier" && root.name.startsWith("$");
}

/** What a function takes from being assigned to `target`. */
function namingOf(target: t.Node, assignment: t.Node): Naming | undefined {
  const marks = { anchors: [startOf(assignment)] };
  if (target.type === "Identifier") return { key: nameKey(target.name), at: startOf(target), marks };
  if (!isMember(target)) return undefined;
  const at = startOf(unwrap(target.property));
  if (isModuleExports(target)) return { at, marks, modifiers: ["export"], isDefault: true, isUnnamed: true };
  const [last = "", before] = dottedPath(target.object)?.reverse() ?? [];
  return {
    key: keyOf(target.property, target.computed),
    owner: last === "prototype" ? before : /^[A-Z]/.test(last) ? last : undefined,
    at,
    marks,
    modifiers: isExportsObject(target.object) ? ["export"] : [],
    isAssignedToThis: isOwnField(target) || undefined,
    isUnnamed: true,
  };
}
