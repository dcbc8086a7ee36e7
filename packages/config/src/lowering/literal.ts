// Evaluates literal expressions in source, without running anything.
import type * as t from "@babel/types";
import { WeftworkError } from "@weftwork/engine";
import { nameOf } from "@weftwork/syntax";
import { bare, declarationOf } from "./declarations.js";
import type { Module, Modules } from "@weftwork/modules";

export function faultAt(module: Module, node: t.Node, cause: string, remedy: string): WeftworkError {
  const start = node.loc?.start;
  return WeftworkError.at(
    "invalid-config",
    { file: module.path, line: start?.line, column: start && start.column + 1 },
    cause,
    remedy,
  );
}

/** The export of `weftwork` that a name or `namespace.name` stands for. */
export function weftworkExport(node: t.Node, module: Module): string | undefined {
  const imported = module.imports.get(nameOf(node.type === "MemberExpression" ? node.object : node) ?? "");
  if (imported?.module !== "weftwork") return undefined;
  return node.type === "MemberExpression" ? nameOf(node.property) : imported.name;
}

export function isAnnotationCall(node: t.Node | undefined, module: Module): node is t.CallExpression {
  return node?.type === "CallExpression" && weftworkExport(node.callee, module) === "annotation";
}

/** Follows constants, also into other modules. An annotation evaluates to its name. */
export function evaluate(expression: t.Node, module: Module, modules: Modules, depth = 0): unknown {
  const node = bare(expression);
  const inner = (child: t.Node | null, home = module): unknown => child && evaluate(child, home, modules, depth + 1);
  if (node.type === "StringLiteral" || node.type === "NumericLiteral" || node.type === "BooleanLiteral")
    return node.value;
  if (node.type === "NullLiteral") return null;
  // Constants can refer to each other in a cycle.
  if (depth < 64) {
    if (node.type === "ArrayExpression") return node.elements.map((element) => inner(element));
    if (node.type === "UnaryExpression" && node.operator === "-") return -Number(inner(node.argument));
    if (node.type === "TemplateLiteral")
      return node.quasis
        .map((quasi, n) => (quasi.value.cooked ?? "") + String(inner(node.expressions[n] ?? null) ?? ""))
        .join("");
    if (node.type === "BinaryExpression" && node.operator === "+")
      return (inner(node.left) as string) + (inner(node.right) as string);
    if (
      node.type === "ObjectExpression" &&
      node.properties.every((p): p is t.ObjectProperty => p.type === "ObjectProperty" && !p.computed)
    ) {
      return Object.fromEntries(node.properties.map(({ key, value }) => [nameOf(key) ?? inner(key), inner(value)]));
    }
    if (node.type === "Identifier") {
      const found = modules.findLocal(module, node.name);
      const value = declarationOf(found);
      if (found && value) return isAnnotationCall(value, found.module) ? found.local : inner(value, found.module);
      if (node.name === "undefined") return undefined;
    }
  }
  throw faultAt(
    module,
    node,
    "The build reads this without running it, and it is not a literal.",
    "Write a string, number, boolean, array or object, or a constant that holds one.",
  );
}
