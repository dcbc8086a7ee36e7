// A run of property reads and calls, as a base and a list of links.
import type * as t from "@babel/types";
import { castOf, isMember, isNamed, unwrap, type Member } from "./nodes.js";

export type LinkNode =
  Member | t.CallExpression | t.OptionalCallExpression | t.NewExpression | t.TaggedTemplateExpression;

export interface Chain {
  base: t.Node;
  /** From the base outwards. */
  links: { node: LinkNode; cast: t.Node | undefined }[];
}

/** `super()`, `import()`, `require()` and `eval()` only look like calls. */
export function isSpecialCall(call: t.CallExpression): boolean {
  const callee = unwrap(call.callee);
  return callee.type === "Super" || callee.type === "Import" || isNamed(callee, "require") || isNamed(callee, "eval");
}

export function isLink(node: t.Node): node is LinkNode {
  if (node.type === "CallExpression") return !isSpecialCall(node);
  return (
    isMember(node) ||
    node.type === "OptionalCallExpression" ||
    node.type === "NewExpression" ||
    node.type === "TaggedTemplateExpression"
  );
}

/** `limit` stops it short of a base that weaving has turned into a call. */
export function flatten(root: t.Node, limit = Infinity): Chain {
  const links: Chain["links"] = [];
  let base = root;
  for (let node = unwrap(base); isLink(node) && links.length < limit; node = unwrap(base)) {
    links.push({ node, cast: castOf(base) });
    base = isMember(node) ? node.object : node.type === "TaggedTemplateExpression" ? node.tag : node.callee;
  }
  return { base, links: links.reverse() };
}

/** The expressions that a link evaluates besides what it applies to. */
export function operandsOf(link: LinkNode): t.Node[] {
  if (isMember(link)) return link.computed ? [link.property] : [];
  return link.type === "TaggedTemplateExpression" ? link.quasi.expressions : link.arguments;
}
