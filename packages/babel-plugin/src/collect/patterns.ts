// Walks the patterns that bind names.
import type * as t from "@babel/types";
import { startOf } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";
import { nameKey } from "./scopes.js";

/** Walks the defaults and computed keys of a pattern. */
export function collectPattern(it: Collector, node: t.Node | null | undefined): void {
  switch (node?.type) {
    case "ArrayPattern":
      return node.elements.forEach((element) => collectPattern(it, element));
    case "ObjectPattern":
      return node.properties.forEach((property) => collectPattern(it, property));
    case "ObjectProperty":
      if (node.computed) it.visit(node.key);
      return collectPattern(it, node.value);
    case "RestElement":
      return collectPattern(it, node.argument);
    case "AssignmentPattern":
      collectPattern(it, node.left);
      return it.visit(
        node.right,
        node.left.type === "Identifier" ? { key: nameKey(node.left.name), at: startOf(node.left) } : undefined,
      );
  }
}
