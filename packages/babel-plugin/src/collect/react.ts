// Finds what React's tools know a component by: JSX, and calls of hooks.
import type * as t from "@babel/types";
import { isCall, lastName, unwrap } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";

export function isHookName(name: string): boolean {
  return name.startsWith("use") && /^use[A-Z0-9]/.test(name);
}

/** The hook whose result `value` is. */
export function hookCalledBy(value: t.Node | null | undefined): string | undefined {
  const node = value && unwrap(value);
  const name = node && isCall(node) ? lastName(node.callee) : undefined;
  return name !== undefined && isHookName(name) ? name : undefined;
}

export function noteJsx({ body }: Collector, node: t.JSXOpeningElement | t.JSXOpeningFragment): void {
  body.hasJsx = true;
  if (node.type === "JSXOpeningFragment" || node.name.type !== "JSXMemberExpression") return;
  let root = node.name.object;
  while (root.type === "JSXMemberExpression") root = root.object;
  if (root.name === "this") body.hasThisInJsx = true;
}
