// `a.b(c)` → the engine's code for the whole run of reads and calls.
import type * as t from "@babel/types";
import { flatten } from "../syntax/chain.js";
import { isMember } from "../syntax/nodes.js";
import type { Rewriter } from "./rewriter.js";
import type { Holes } from "./templates.js";

export function rewriteChain(it: Rewriter, node: t.Node): t.Node | undefined {
  const edit = it.edits.chains.get(node);
  if (!edit) return undefined;
  const { base, links } = flatten(node.type === "UnaryExpression" ? node.argument : node, edit.links);
  const holes: Holes = { base };
  let place = base;
  for (const [n, { node: link }] of links.entries()) {
    if (isMember(link)) place = holes[`key${n}`] = link.property;
    else if (link.type === "TaggedTemplateExpression") holes[`template${n}`] = link.quasi;
    else holes[`arguments${n}`] = link.arguments;
    holes[`at${n}`] = link.type === "NewExpression" ? link : place;
  }
  it.declare(edit.declare);
  const woven = it.templates.expression(edit.code, node, holes);
  // Among these is `/*#__PURE__*/`.
  return Object.assign(woven, { leadingComments: node.leadingComments });
}
