// Describes variable declarations.
import type * as t from "@babel/types";
import type { DeclarationFact } from "@weftwork/engine";
import { flatten } from "../syntax/chain.js";
import { boundBy, mentions } from "../syntax/names.js";
import { isAnonymous, startOf, unwrap } from "../syntax/nodes.js";
import { noteConstantAlias } from "./aliases.js";
import type { Collector, Naming } from "./collector.js";
import { isMacro, noteIfHoisted } from "./macros.js";
import { collectPattern } from "./patterns.js";
import { hookCalledBy } from "./react.js";
import { keyOf, nameKey } from "./scopes.js";
import { describeAnnotation } from "./types.js";

/** `items` is what the loop runs over, where the declaration is its head. */
export function collectDeclaration(
  collector: Collector,
  node: t.VariableDeclaration,
  anchors: number[],
  items?: t.Node,
): void {
  for (const [position, declarator] of node.declarations.entries()) {
    const { id, init } = declarator;
    if (init && noteIfHoisted(collector, flatten(withoutAwait(init)))) continue;
    const constant = node.kind === "const" && id.type === "Identifier" ? id.name : undefined;
    if (constant && init) noteConstantAlias(collector, constant, init);
    const own = position === 0 ? anchors : [];
    collectPattern(collector, id);
    collector.visit(init, namingOf(id, own));

    const isWanted = collector.wants("local") || (collector.wants("get") && id.type === "ObjectPattern");
    const isListed = isWanted && (init ? !isMacro(collector, init) : items);
    const fact = isListed ? describe(collector, node, declarator, own, items) : undefined;
    if (fact) collector.add("declarations", declarator, fact);
    if (constant && init && collector.wants("local") && !collector.isInLoopHead())
      collector.pending.constants.push({ name: constant, value: init, fact });
  }
}

function withoutAwait(value: t.Node): t.Node {
  const node = unwrap(value);
  return node.type === "AwaitExpression" ? node.argument : value;
}

function namingOf(id: t.Node, anchors: number[]): Naming | undefined {
  if (id.type !== "Identifier") return undefined;
  return { key: nameKey(id.name), at: startOf(id), marks: { anchors: [...anchors, startOf(id)] }, isVariable: true };
}

function describe(
  collector: Collector,
  { kind }: t.VariableDeclaration,
  { id: pattern, init }: t.VariableDeclarator,
  anchors: number[],
  items?: t.Node,
): DeclarationFact {
  const bound = boundBy(pattern);
  const mentioned = mentions(items ? [pattern, items] : [pattern]);
  const properties = pattern.type === "ObjectPattern" && init ? pattern.properties : [];
  return {
    isVar: kind === "var",
    isPattern: pattern.type !== "Identifier",
    inLoopHead: items !== undefined,
    tangled:
      bound.some(({ id }) => mentioned.get(id.name) !== 1) ||
      (items !== undefined && (!!init || kind.endsWith("using"))),
    variables: bound.map(({ id, owner }) => ({
      name: id.name,
      at: startOf(id),
      type: describeAnnotation(id.typeAnnotation),
      marks: { anchors: [...anchors, startOf(id)] },
      namesValue:
        isAnonymous(id === pattern ? init : owner?.type === "AssignmentPattern" ? owner.right : undefined) || undefined,
      fromHook: id === pattern ? hookCalledBy(init) : undefined,
    })),
    value: init ? collector.scopes.reference(init) : undefined,
    reads: properties.flatMap((property): [string, number][] => {
      const key = property.type === "ObjectProperty" ? keyOf(property.key, property.computed) : undefined;
      return key?.form === "name" ? [[key.name, startOf(property)]] : [];
    }),
    context: collector.context,
  };
}
