// The syntax of a module's top-level declarations, for reading aspect classes and annotations.
import type * as t from "@babel/types";
import type { Found, Module } from "@weftwork/modules";
import { nameOf, parseSource } from "@weftwork/syntax";

/** For a variable, its value. A value that has no name of its own is under that of its export. */
type Declarations = Map<string, t.Node>;

const known = new WeakMap<Module, Declarations>();

/** Without type syntax. */
export function bare(node: t.Node): t.Node {
  return node.type === "TSAsExpression" || node.type === "TSSatisfiesExpression" || node.type === "TSNonNullExpression"
    ? bare(node.expression)
    : node;
}

export function declarationsOf(module: Module): Declarations {
  const found = known.get(module) ?? new Map<string, t.Node>();
  if (!known.has(module)) parseSource(module.path, module.source).program.body.forEach((it) => read(found, it));
  known.set(module, found);
  return found;
}

export function declarationOf(found: Found | undefined): t.Node | undefined {
  return found?.local === undefined ? undefined : declarationsOf(found.module).get(found.local);
}

function read(into: Declarations, node: t.Node | null | undefined): void {
  switch (node?.type) {
    case "ExportNamedDeclaration":
      return read(into, node.declaration);
    case "ExportDefaultDeclaration":
      return declare(into, node.declaration, "default");
    case "TSExportAssignment":
      return declare(into, node.expression, "default");
    case "ExpressionStatement":
      return node.expression.type === "AssignmentExpression" ? readCommonJsExport(into, node.expression) : undefined;
    case "VariableDeclaration":
      for (const { id, init } of node.declarations) if (id.type === "Identifier" && init) into.set(id.name, bare(init));
      return;
    default:
      if (node) declare(into, node);
  }
}

/** A class wins over an interface or a namespace of its name. */
function declare(into: Declarations, written: t.Node, exported?: string): void {
  const node = bare(written);
  const name = ("id" in node && node.id ? nameOf(node.id) : undefined) ?? exported;
  if (name !== undefined && node.type !== "Identifier" && (!into.has(name) || node.type === "ClassDeclaration"))
    into.set(name, node);
}

function readCommonJsExport(into: Declarations, { left, right }: t.AssignmentExpression): void {
  const isExports = (node: t.Node): boolean =>
    node.type === "MemberExpression" && nameOf(node.object) === "module" && nameOf(node.property) === "exports";
  if (left.type === "MemberExpression" && (nameOf(left.object) === "exports" || isExports(left.object))) {
    declare(into, right, nameOf(left.property));
  } else if (isExports(left)) {
    declare(into, right, "default");
    for (const property of right.type === "ObjectExpression" ? right.properties : [])
      if (property.type === "ObjectProperty") declare(into, property.value, nameOf(property.key));
  }
}
