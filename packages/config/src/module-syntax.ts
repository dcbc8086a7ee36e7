// The imports, exports and top-level declarations of one parsed module.
import type * as t from "@babel/types";

/** An export of another module. `*` is the module as a whole. */
export interface Imported {
  module: string;
  name: string;
}

export interface ModuleSyntax {
  imports: Map<string, Imported>;
  /** A local name, or what is passed on from another module. */
  exports: Map<string, string | Imported>;
  /** The modules of `export * from`. */
  stars: string[];
  /** For a variable, its value. An anonymous default export is under `default`. */
  declarations: Map<string, t.Node>;
}

export function nameOf(node: t.Node): string | undefined {
  return node.type === "Identifier" ? node.name : node.type === "StringLiteral" ? node.value : undefined;
}

/** Without type syntax. */
export function bare(node: t.Node): t.Node {
  return node.type === "TSAsExpression" || node.type === "TSSatisfiesExpression" || node.type === "TSNonNullExpression"
    ? bare(node.expression)
    : node;
}

export function readSyntax(program: t.Program): ModuleSyntax {
  const syntax: ModuleSyntax = { imports: new Map(), exports: new Map(), stars: [], declarations: new Map() };
  for (const statement of program.body) readStatement(syntax, statement);
  return syntax;
}

function readStatement(syntax: ModuleSyntax, statement: t.Statement): void {
  switch (statement.type) {
    case "ImportDeclaration":
      for (const specifier of statement.specifiers) {
        const whole = specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
        const name = specifier.type === "ImportSpecifier" ? (nameOf(specifier.imported) ?? "") : whole;
        syntax.imports.set(specifier.local.name, { module: statement.source.value, name });
      }
      return;
    case "ExportAllDeclaration":
      syntax.stars.push(statement.source.value);
      return;
    case "ExportNamedDeclaration":
      for (const name of declare(syntax, statement.declaration)) syntax.exports.set(name, name);
      for (const specifier of statement.specifiers) {
        const name = specifier.type === "ExportSpecifier" ? (nameOf(specifier.local) ?? "") : "*";
        syntax.exports.set(
          nameOf(specifier.exported) ?? "",
          statement.source ? { module: statement.source.value, name } : name,
        );
      }
      return;
    case "ExportDefaultDeclaration":
      return exportValue(syntax, "default", statement.declaration);
    case "TSExportAssignment":
      return exportValue(syntax, "default", statement.expression);
    case "ExpressionStatement":
      if (statement.expression.type === "AssignmentExpression") readCommonJsExport(syntax, statement.expression);
      return;
    default:
      declare(syntax, statement);
  }
}

/** Gives the names that it declares. */
function declare(syntax: ModuleSyntax, node: t.Node | null | undefined): string[] {
  if (node?.type === "VariableDeclaration")
    return node.declarations.flatMap((declarator) => declareVariable(syntax, declarator));
  const name = node && "id" in node && node.id ? nameOf(node.id) : undefined;
  if (!node || name === undefined) return [];
  if (!syntax.declarations.has(name) || node.type === "ClassDeclaration") syntax.declarations.set(name, node);
  return [name];
}

function declareVariable(syntax: ModuleSyntax, declarator: t.VariableDeclarator): string[] {
  const { id, init } = declarator;
  const module = init ? requiredBy(init) : undefined;
  const entries =
    id.type === "ObjectPattern"
      ? id.properties.flatMap((p) => (p.type === "ObjectProperty" ? [[p.value, nameOf(p.key)] as const] : []))
      : [[id, "*"] as const];
  return entries.flatMap(([target, name = ""]) => {
    if (target.type !== "Identifier") return [];
    if (module !== undefined) syntax.imports.set(target.name, { module, name });
    else syntax.declarations.set(target.name, init && target === id ? bare(init) : declarator);
    return [target.name];
  });
}

function requiredBy(node: t.Node): string | undefined {
  return node.type === "CallExpression" &&
    nameOf(node.callee) === "require" &&
    node.arguments[0]?.type === "StringLiteral"
    ? node.arguments[0].value
    : undefined;
}

function exportValue(syntax: ModuleSyntax, exported: string, value: t.Node): void {
  const local = value.type === "Identifier" ? value.name : declare(syntax, value)[0];
  if (local === undefined) syntax.declarations.set(exported, value);
  syntax.exports.set(exported, local ?? exported);
}

function readCommonJsExport(syntax: ModuleSyntax, { left, right }: t.AssignmentExpression): void {
  const isExports = (node: t.Node): boolean =>
    node.type === "MemberExpression" && nameOf(node.object) === "module" && nameOf(node.property) === "exports";
  if (left.type === "MemberExpression" && (nameOf(left.object) === "exports" || isExports(left.object))) {
    exportValue(syntax, nameOf(left.property) ?? "", right);
  } else if (isExports(left)) {
    const module = requiredBy(right);
    if (module !== undefined) syntax.stars.push(module);
    exportValue(syntax, "default", right);
    for (const property of right.type === "ObjectExpression" ? right.properties : []) {
      if (property.type !== "SpreadElement")
        exportValue(syntax, nameOf(property.key) ?? "", property.type === "ObjectProperty" ? property.value : property);
    }
  }
}
