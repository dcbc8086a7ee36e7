// The names that code declares and mentions.
import type * as t from "@babel/types";
import { forEachChild, isMember } from "./nodes.js";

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
  return patterns.flatMap((pattern) => boundBy(pattern)).map(({ id }) => id.name);
}

/** The `var` declarations in the statements, at any depth short of a function. */
export function varDeclarations(statements: t.Node[]): t.VariableDeclaration[] {
  const found: t.VariableDeclaration[] = [];
  const visit = (node: t.Node): void => {
    if (node.type === "VariableDeclaration") {
      if (node.kind === "var") found.push(node);
    } else if (/Statement$|^SwitchCase$|^CatchClause$|^ExportNamedDeclaration$/.test(node.type)) {
      forEachChild(node, visit);
    }
  };
  statements.forEach(visit);
  return found;
}

export function varNames(statements: t.Node[]): string[] {
  return boundNames(varDeclarations(statements).flatMap(({ declarations }) => declarations.map(({ id }) => id)));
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
  return [...statements.flatMap(ownNames), ...varNames(statements)];
}

/** Counts each name that the nodes bind or refer to, without regard to scope. */
export function mentions(nodes: t.Node[]): Map<string, number> {
  const counts = new Map<string, number>();
  const visit = (node: t.Node): void => {
    if (node.type === "Identifier") {
      counts.set(node.name, (counts.get(node.name) ?? 0) + 1);
    } else if (node.type === "JSXIdentifier") {
      counts.set(node.name, Infinity);
    } else if (node.type !== "TSTypeAnnotation" && node.type !== "PrivateName") {
      const name = isMember(node) ? node.property : "key" in node ? node.key : undefined;
      forEachChild(node, (child) => (child !== name || ("computed" in node && node.computed)) && visit(child));
    }
  };
  nodes.forEach(visit);
  return counts;
}

/** The parameters that the body declares again with `var`, which then start with the argument. */
export function redeclaredParameters(parameters: t.Node[], statements: t.Node[]): string[] {
  const variables = varNames(statements);
  const functions = statements.filter(({ type }) => type === "FunctionDeclaration").flatMap(ownNames);
  return boundNames(parameters).filter((name) => variables.includes(name) && !functions.includes(name));
}
