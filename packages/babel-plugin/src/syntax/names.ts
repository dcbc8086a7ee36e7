// The names that code declares and mentions.
import { isTSType } from "@babel/types";
import type * as t from "@babel/types";
import { forEachChild, isMember } from "./nodes.js";

const HOLDS_STATEMENTS = new Set<t.Node["type"]>([
  "BlockStatement",
  "CatchClause",
  "DoWhileStatement",
  "ExportNamedDeclaration",
  "ForInStatement",
  "ForOfStatement",
  "ForStatement",
  "IfStatement",
  "LabeledStatement",
  "SwitchCase",
  "SwitchStatement",
  "TryStatement",
  "WhileStatement",
  "WithStatement",
]);

const TYPE_SYNTAX = new Set<t.Node["type"]>([
  "TSInterfaceDeclaration",
  "TSTypeAliasDeclaration",
  "TSTypeAnnotation",
  "TSTypeParameterDeclaration",
]);

/** A variable of a pattern. `owner` is its default, or else the node that holds it, if any. */
export interface Bound {
  id: t.Identifier;
  owner?: t.Node;
}

export function boundBy(pattern: t.Node | null | undefined, owner?: t.Node): Bound[] {
  switch (pattern?.type) {
    case "Identifier":
      return [{ id: pattern, owner }];
    case "ArrayPattern":
      return pattern.elements.flatMap((element) => boundBy(element, pattern));
    case "ObjectPattern":
      return pattern.properties.flatMap((property) => boundBy(property, pattern));
    case "ObjectProperty":
      return boundBy(pattern.value, pattern);
    case "AssignmentPattern":
      return boundBy(pattern.left, pattern);
    case "RestElement":
      return boundBy(pattern.argument, pattern);
    case "TSParameterProperty":
      return boundBy(pattern.parameter);
    default:
      return [];
  }
}

export function boundNames(patterns: (t.Node | null | undefined)[]): string[] {
  const names: string[] = [];
  for (const pattern of patterns) {
    for (const { id } of boundBy(pattern)) names.push(id.name);
  }
  return names;
}

/** The `var` declarations in the statements, at any depth short of a function. */
export function varDeclarations(statements: t.Node[]): t.VariableDeclaration[] {
  const found: t.VariableDeclaration[] = [];
  const visit = (node: t.Node): void => {
    if (node.type === "VariableDeclaration") {
      if (node.kind === "var") found.push(node);
    } else if (HOLDS_STATEMENTS.has(node.type)) {
      forEachChild(node, visit);
    }
  };
  statements.forEach(visit);
  return found;
}

export function varNames(statements: t.Node[]): string[] {
  return varDeclarations(statements).flatMap(ownNames);
}

/** The names that a statement declares itself. */
export function ownNames(statement: t.Node | null | undefined): string[] {
  switch (statement?.type) {
    case "VariableDeclaration":
      return boundNames(statement.declarations.map(({ id }) => id));
    case "ClassDeclaration":
    case "FunctionDeclaration":
    case "TSEnumDeclaration":
    case "TSModuleDeclaration":
      return boundNames([statement.id]);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return ownNames(statement.declaration);
    default:
      return [];
  }
}

/** All that a function body declares. */
export function declaredNames(statements: t.Node[]): string[] {
  const names: string[] = [];
  for (const statement of statements) names.push(...ownNames(statement));
  return names.concat(varNames(statements));
}

/** Counts each variable that the nodes bind or refer to, without regard to scope. A name in a type is none. */
export function mentions(nodes: t.Node[]): Map<string, number> {
  const counts = new Map<string, number>();
  const visit = (node: t.Node): void => {
    if (node.type === "Identifier") {
      counts.set(node.name, (counts.get(node.name) ?? 0) + 1);
    } else if (node.type === "JSXIdentifier") {
      counts.set(node.name, Infinity);
    } else if (!isType(node) && node.type !== "PrivateName" && node.type !== "MetaProperty") {
      const name = fixedName(node);
      forEachChild(node, (child) => child !== name && visit(child));
    }
  };
  nodes.forEach(visit);
  return counts;
}

function isType(node: t.Node): boolean {
  return node.type.startsWith("TS") && (TYPE_SYNTAX.has(node.type) || isTSType(node));
}

/** The child that is a name and no variable: a key, a label, or that of a JSX attribute or an HTML element. */
function fixedName(node: t.Node): t.Node | null | undefined {
  if (isMember(node)) return node.computed ? undefined : node.property;
  if ("key" in node) return "computed" in node && node.computed ? undefined : node.key;
  if ("label" in node) return node.label;
  switch (node.type) {
    case "JSXAttribute":
      return node.name;
    case "JSXMemberExpression":
      return node.property;
    case "JSXOpeningElement":
    case "JSXClosingElement":
      if (node.name.type === "JSXNamespacedName") return node.name;
      return node.name.type === "JSXIdentifier" && /^[a-z]/.test(node.name.name) ? node.name : undefined;
    default:
      return undefined;
  }
}

/** The parameters that the body declares again with `var`, which then start with the argument. */
export function redeclaredParameters(parameters: t.Node[], statements: t.Node[]): string[] {
  const variables = varNames(statements);
  if (variables.length === 0) return [];
  const functions = statements.filter(({ type }) => type === "FunctionDeclaration").flatMap(ownNames);
  return boundNames(parameters).filter((name) => variables.includes(name) && !functions.includes(name));
}
