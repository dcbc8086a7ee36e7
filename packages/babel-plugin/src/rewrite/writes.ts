// `object.key = value` → the engine's code for it, and the same for targets and field initialisers.
import type * as t from "@babel/types";
import { isField, isMember, unwrap } from "../syntax/nodes.js";
import type { Rewriter } from "./rewriter.js";

/** Gives the node that takes the place of `node`, if any. A parameter property is rewritten with its constructor. */
export function rewriteWrite(it: Rewriter, node: t.Node): t.Node | undefined {
  const edit = it.edits.writes.get(node);
  if (!edit || node.type === "TSParameterProperty") return undefined;
  if (isField(node)) {
    node.value = it.templates.expression(edit.code, node.key, { value: node.value });
    return undefined;
  }
  const target = unwrap(
    node.type === "AssignmentExpression" ? node.left : node.type === "UpdateExpression" ? node.argument : node,
  );
  const value = node.type === "AssignmentExpression" ? node.right : undefined;
  const holes = isMember(target) ? { object: target.object, key: target.property } : { name: target };
  it.declare(edit.declare);
  return it.templates.expression(edit.code, isMember(target) ? target.property : target, { ...holes, value });
}
