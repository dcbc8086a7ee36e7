// Describes variable declarations.
import type * as t from "@babel/types";
import type { DeclarationFact } from "@weftwork/engine";
import { boundBy, mentions } from "../syntax/names.js";
import { isAnonymous, startOf, typeSpan } from "../syntax/nodes.js";
import type { Collector, Naming } from "./collector.js";
import { isHoisted, isMacro } from "./macros.js";
import { collectPattern } from "./patterns.js";
import { keyOf, nameKey } from "./scopes.js";

/** `items` is what the loop runs over, where the declaration is its head. */
export function collectDeclaration(
  it: Collector,
  node: t.VariableDeclaration,
  anchors: number[],
  items?: t.Node,
): void {
  for (const [position, declarator] of node.declarations.entries()) {
    if (declarator.init && isHoisted(it, declarator.init)) continue;
    const own = position === 0 ? anchors : [];
    collectPattern(it, declarator.id);
    it.visit(declarator.init, namingOf(declarator.id, own));
    const isWanted = it.wants("local") || (it.wants("get") && declarator.id.type === "ObjectPattern");
    if (isWanted && (declarator.init ? !isMacro(it, declarator.init) : items))
      it.add("declarations", declarator, describe(it, node, declarator, own, items));
  }
}

function namingOf(id: t.Node, anchors: number[]): Naming | undefined {
  if (id.type !== "Identifier") return undefined;
  return { key: nameKey(id.name), at: startOf(id), marks: { anchors: [...anchors, startOf(id)] }, isVariable: true };
}

function describe(
  it: Collector,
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
      type: typeSpan(id.typeAnnotation),
      marks: { anchors: [...anchors, startOf(id)] },
      namesValue: isAnonymous(id === pattern ? init : owner?.type === "AssignmentPattern" ? owner.right : undefined),
    })),
    value: init ? it.scopes.reference(init) : undefined,
    reads: properties.flatMap((property): [string, number][] => {
      const key = property.type === "ObjectProperty" ? keyOf(property.key, property.computed) : undefined;
      return key?.form === "name" ? [[key.name, startOf(property)]] : [];
    }),
    context: it.context,
  };
}
