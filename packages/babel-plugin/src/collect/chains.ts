// Describes runs of property reads and calls.
import type * as t from "@babel/types";
import type { LinkFact } from "@weftwork/engine";
import { flatten, operandsOf, type Chain } from "../syntax/chain.js";
import { isMember, spanOf, startOf, unwrap } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";
import { isHoisted, macroLinks } from "./macros.js";
import { keyOf } from "./scopes.js";

/** `node` is `root`, or the `delete` that has it as its operand. */
export function collectChain(it: Collector, node: t.Node, root: t.Node): void {
  const { base, links } = flatten(root);
  if (isHoisted(it, root)) return void it.facts.fixed.push(spanOf(root));
  it.visit(base);
  for (const link of links) operandsOf(link.node).forEach((operand) => it.visit(operand));
  if (it.wants("call", "get")) {
    const baseSpan = spanOf(unwrap(base));
    let at = baseSpan[0];
    const describeAll = links.map((link) =>
      describe(link, (at = isMember(link.node) ? startOf(unwrap(link.node.property)) : at)),
    );
    it.add("chains", node, {
      base: it.scopes.reference(base),
      baseSpan,
      links: describeAll,
      deletes: node !== root,
      macroLinks: macroLinks(it, root),
      context: it.context,
    });
  }
}

function describe({ node, cast }: Chain["links"][number], at: number): LinkFact {
  const shortCircuits = node.type === "OptionalMemberExpression" || node.type === "OptionalCallExpression";
  const shared = { at, end: spanOf(node)[1], cast, shortCircuits, optional: shortCircuits && node.optional };
  if (isMember(node)) return { ...shared, form: "member", key: keyOf(node.property, node.computed) };
  const operands = operandsOf(node);
  if (node.type === "TaggedTemplateExpression")
    return { ...shared, form: "template", argumentCount: operands.length + 1 };
  const argumentCount = operands.some(({ type }) => type === "SpreadElement") ? undefined : operands.length;
  return { ...shared, form: node.type === "NewExpression" ? "new" : "call", argumentCount };
}
