// Walks the patterns that bind names.
import type * as t from "@babel/types";
import type { PatternPart } from "@weftwork/engine";
import { startOf } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";
import { nameKey } from "./scopes.js";
import { noteKey } from "./uses.js";

/** Walks the defaults and computed keys of a pattern. */
export function collectPattern(collector: Collector, node: t.Node | null | undefined): void {
  switch (node?.type) {
    case "ArrayPattern":
      return node.elements.forEach((element) => collectPattern(collector, element));
    case "ObjectPattern":
      return node.properties.forEach((property) => collectPattern(collector, property));
    case "ObjectProperty":
      noteKey(collector, node.key, node.computed);
      if (node.computed) collector.visit(node.key);
      return collectPattern(collector, node.value);
    case "RestElement":
      return collectPattern(collector, node.argument);
    case "AssignmentPattern":
      collectPattern(collector, node.left);
      return collector.visit(
        node.right,
        node.left.type === "Identifier" ? { key: nameKey(node.left.name), at: startOf(node.left) } : undefined,
      );
  }
}

/** The places in a parameter's pattern that follow a doc comment with a tag. */
export function patternParts({ documented }: Collector, pattern: t.Node): PatternPart[] | undefined {
  if (pattern.type === "Identifier" || documented.size === 0) return undefined;
  const parts: PatternPart[] = [];
  const add = (node: t.Node, path: string[]): void => {
    if (documented.has(startOf(node))) parts.push({ start: startOf(node), path });
  };
  // Once a path has ended, all that lies deeper has the same one.
  const visit = (node: t.Node, path: string[], hasEnded: boolean): void => {
    if (node.type === "AssignmentPattern") {
      visit(node.left, path, hasEnded);
    } else if (node.type === "RestElement") {
      visit(node.argument, path, true);
    } else if (node.type === "ArrayPattern") {
      for (const item of node.elements.filter((element) => element !== null)) {
        add(item, path);
        visit(item, path, true);
      }
    } else if (node.type === "ObjectPattern") {
      for (const property of node.properties) {
        const key = hasEnded ? undefined : identifierKey(property);
        const inner = key === undefined ? path : [...path, key];
        add(property, inner);
        if (property.type === "ObjectProperty" && !property.shorthand) add(property.value, inner);
        visit(property.type === "ObjectProperty" ? property.value : property, inner, key === undefined);
      }
    }
  };
  visit(pattern, [], false);
  return parts.length > 0 ? parts : undefined;
}

function identifierKey(property: t.ObjectProperty | t.RestElement): string | undefined {
  if (property.type === "RestElement" || property.computed) return undefined;
  return property.key.type === "Identifier" ? property.key.name : undefined;
}
