// Questions about single nodes, which both collecting and rewriting ask.
import { VISITOR_KEYS } from "@babel/types";
import type * as t from "@babel/types";
import type { Span } from "@weftwork/engine";

export type Member = t.MemberExpression | t.OptionalMemberExpression;
export type Call = t.CallExpression | t.OptionalCallExpression;

export function startOf(node: t.Node): number {
  return node.start ?? 0;
}

export function spanOf(node: t.Node): Span {
  return [startOf(node), node.end ?? 0];
}

export function forEachChild(node: t.Node, visit: (child: t.Node) => void): void {
  for (const key of VISITOR_KEYS[node.type] ?? []) {
    const value = node[key as keyof t.Node] as unknown as t.Node | (t.Node | null)[] | null | undefined;
    if (!Array.isArray(value)) {
      if (value) visit(value);
    } else {
      for (const child of value) if (child) visit(child);
    }
  }
}

/** Replaces each child by what `map` gives for it. */
export function mapChildren(node: t.Node, map: (child: t.Node, key: string) => t.Node): void {
  const fields = node as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>;
  for (const key of VISITOR_KEYS[node.type] ?? []) {
    const value = fields[key];
    if (Array.isArray(value)) fields[key] = value.map((child) => child && map(child, key));
    else if (value) fields[key] = map(value, key);
  }
}

type Wrapper =
  | t.ParenthesizedExpression
  | t.TSAsExpression
  | t.TSInstantiationExpression
  | t.TSNonNullExpression
  | t.TSSatisfiesExpression
  | t.TSTypeAssertion
  | t.TypeCastExpression;

/** Parentheses and type syntax, which are gone at run time. */
export function isWrapper(node: t.Node): node is Wrapper {
  switch (node.type) {
    case "ParenthesizedExpression":
    case "TSAsExpression":
    case "TSInstantiationExpression":
    case "TSNonNullExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
    case "TypeCastExpression":
      return true;
    default:
      return false;
  }
}

export function unwrap(node: t.Node): t.Node {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

/** The outermost type that an expression is cast to. */
export function castOf(node: t.Node): t.Node | undefined {
  if (node.type === "TypeCastExpression") return annotatedType(node.typeAnnotation);
  if (node.type !== "TSAsExpression" && node.type !== "TSTypeAssertion")
    return isWrapper(node) ? castOf(node.expression) : undefined;
  const type = node.typeAnnotation;
  return type.type === "TSTypeReference" && isNamed(type.typeName, "const") ? castOf(node.expression) : type;
}

/** The type after the colon. */
export function annotatedType(annotation: t.Node | null | undefined): t.Node | undefined {
  // The second is Flow's.
  const isType = annotation?.type === "TSTypeAnnotation" || annotation?.type === "TypeAnnotation";
  return isType ? annotation.typeAnnotation : undefined;
}

export function isNamed(node: t.Node, name: string): boolean {
  return node.type === "Identifier" && node.name === name;
}

export function isMember(node: t.Node): node is Member {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

export function isFunction(node: t.Node): node is t.Function {
  switch (node.type) {
    case "ArrowFunctionExpression":
    case "ClassMethod":
    case "ClassPrivateMethod":
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ObjectMethod":
      return true;
    default:
      return false;
  }
}

export function isField(node: t.Node): node is t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty {
  return node.type === "ClassProperty" || node.type === "ClassPrivateProperty" || node.type === "ClassAccessorProperty";
}

export function isLoop(node: t.Node): node is t.Loop {
  switch (node.type) {
    case "DoWhileStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "ForStatement":
    case "WhileStatement":
      return true;
    default:
      return false;
  }
}

export function isCall(node: t.Node): node is Call {
  return node.type === "CallExpression" || node.type === "OptionalCallExpression";
}

export function isFunctionValue(node: t.Node): node is t.ArrowFunctionExpression | t.FunctionExpression {
  return node.type === "ArrowFunctionExpression" || node.type === "FunctionExpression";
}

/** `this.name`, or `this.#name`. */
export function isOwnField(value: t.Node): boolean {
  const node = unwrap(value);
  return isMember(node) && !node.computed && unwrap(node.object).type === "ThisExpression";
}

/** A function or class that takes its name from the place that it is assigned to. */
export function isAnonymous(value: t.Node | null | undefined): boolean {
  const node = value && unwrap(value);
  return (
    node?.type === "ArrowFunctionExpression" ||
    ((node?.type === "FunctionExpression" || node?.type === "ClassExpression") && !node.id)
  );
}

export function isSuperCall(node: t.Node): boolean {
  return node.type === "CallExpression" && node.callee.type === "Super";
}

export function isSuperStatement(node: t.Node): boolean {
  return node.type === "ExpressionStatement" && isSuperCall(node.expression);
}

/** Whether it starts with React's `"use server"` or `"use cache"`. */
export function saysRemote(node: t.Node): boolean {
  return "directives" in node && node.directives.some(({ value }) => /^use (server$|cache)/.test(value.value));
}

/** The words of `a.b.c`. */
export function dottedPath(value: t.Node): string[] | undefined {
  const node = unwrap(value);
  if (node.type === "Identifier") return [node.name];
  if (!isMember(node) || node.computed || node.property.type !== "Identifier") return undefined;
  const path = dottedPath(node.object);
  path?.push(node.property.name);
  return path;
}

/** The `c` of `c`, `a.b.c` or `a().c`. */
export function lastName(value: t.Node): string | undefined {
  const node = unwrap(value);
  if (node.type === "Identifier") return node.name;
  return isMember(node) ? keyName(node.property, node.computed) : undefined;
}

/** A literal counts as a name where the engine can write it out again exactly. A private name has its `#`. */
export function keyName(key: t.Node, computed?: boolean | null): string | undefined {
  const node = unwrap(key);
  switch (node.type) {
    case "Identifier":
      return computed ? undefined : node.name;
    case "PrivateName":
      return `#${node.id.name}`;
    case "StringLiteral":
      return node.value.isWellFormed() ? node.value : undefined;
    case "NumericLiteral":
      return node.value >>> 0 === node.value ? String(node.value) : undefined;
    default:
      return undefined;
  }
}

/** The value of a string, or of a template with no holes. JSON cannot carry a lone surrogate to the engine. */
export function stringOf(value: t.Node | null | undefined): string | undefined {
  const node = value && unwrap(value);
  let text: string | undefined;
  if (node?.type === "StringLiteral") text = node.value;
  else if (node?.type === "TemplateLiteral" && node.expressions.length === 0) text = node.quasis[0]?.value.cooked;
  return text?.isWellFormed() ? text : undefined;
}

/** The module of `require("module")`. */
export function requiredModule(value: t.Node): string | undefined {
  const node = unwrap(value);
  if (node.type !== "CallExpression" || !isNamed(node.callee, "require")) return undefined;
  return node.arguments[0]?.type === "StringLiteral" ? node.arguments[0].value : undefined;
}

/** The slot of an expression statement, a `return` or a declaration that holds its value. */
export function valueSlot(statement: t.Node): [owner: t.Node, key: string] | undefined {
  switch (statement.type) {
    case "ExportNamedDeclaration":
      return statement.declaration ? valueSlot(statement.declaration) : undefined;
    case "ExpressionStatement":
      return [statement, "expression"];
    case "ReturnStatement":
      return statement.argument ? [statement, "argument"] : undefined;
    case "VariableDeclaration":
      return statement.declarations[0]?.init ? [statement.declarations[0], "init"] : undefined;
    default:
      return undefined;
  }
}
