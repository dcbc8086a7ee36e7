// Questions about a syntax tree. They need no parser, so they serve the trees of frameworks too.
import type * as t from "@babel/types";

/** Every object in a tree, each before those inside it. */
export function nodesIn<Node = t.Node>(tree: unknown): Node[] {
  const found = new Set<unknown>();
  const waiting = [tree];
  while (waiting.length > 0) {
    const value = waiting.pop();
    if (typeof value !== "object" || value === null || found.has(value)) continue;
    found.add(value);
    for (const [key, inner] of Object.entries(value).reverse()) if (key !== "loc") waiting.push(inner);
  }
  return [...found] as Node[];
}

export function nameOf(node: t.Node | null | undefined): string | undefined {
  return node?.type === "Identifier" ? node.name : node?.type === "StringLiteral" ? node.value : undefined;
}

/** The specifiers of what is imported, passed on or required, at any depth. Imports of types are left out. */
export function requestsIn(nodes: t.Node[]): t.StringLiteral[] {
  return nodes.map(requestOf).filter((node) => node?.type === "StringLiteral");
}

function requestOf(node: t.Node): t.Node | null | undefined {
  switch (node.type) {
    case "ImportDeclaration":
      return node.importKind === "type" ? undefined : node.source;
    case "ExportAllDeclaration":
    case "ExportNamedDeclaration":
      return node.exportKind === "type" ? undefined : node.source;
    case "TSExternalModuleReference":
      return node.expression;
    case "CallExpression":
      return node.callee.type === "Import" || nameOf(node.callee) === "require" ? node.arguments[0] : undefined;
    default:
      return undefined;
  }
}
