// `catch (e) { … }` and annotated statements → the engine's code around them.
import type * as t from "@babel/types";
import { valueSlot } from "../syntax/nodes.js";
import type { Rewriter } from "./rewriter.js";
import { identifier } from "./templates.js";

export function rewriteHandler(it: Rewriter, node: t.CatchClause): void {
  const edit = it.edits.handlers.get(node);
  if (!edit) return;
  const pattern = node.param;
  const name = edit.parameter ?? (pattern as t.Identifier).name;
  if (edit.parameter) node.param = identifier(name);
  node.body.body = it.templates.statements(edit.code, node, { 0: identifier(name), pattern, body: node.body.body });
}

/** Gives the statement that takes the place of `node`, if any. */
export function rewriteStatement(it: Rewriter, node: t.Node): t.Node | undefined {
  const edit = it.edits.statements.get(node);
  if (!edit) return undefined;
  const slot = edit.wrapsValue ? valueSlot(node) : undefined;
  if (!slot) return it.templates.statement(edit.code, node, { body: [node] });
  const [owner, key] = slot;
  Reflect.set(owner, key, it.templates.expression(edit.code, node, { value: Reflect.get(owner, key) as t.Node }));
  return undefined;
}
