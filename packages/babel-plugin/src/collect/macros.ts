// Calls that another tool finds by their spelling, and compiles or moves.
import type * as t from "@babel/types";
import { MACROS } from "@weftwork/engine";
import { flatten, operandsOf, type Chain } from "../syntax/chain.js";
import { dottedPath, lastName, unwrap } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";

/** Whether it is moved to where no advice can be reached. Nothing inside it is woven, so it is only taken note of. */
export function noteIfHoisted(collector: Collector, { base, links }: Chain): boolean {
  const [first, second] = links;
  if (!first) return false;
  const callsMock = isMock(collector, first.node) || (second !== undefined && isMock(collector, second.node));
  if (!callsMock && macroAmong(collector, MACROS.definitions, base) === undefined) return false;
  if (callsMock) collector.facts.hasHoistedCall = true;
  for (const { node } of links) collector.pending.fixedCode.push(...operandsOf(node));
  return true;
}

/** The runner's object may be imported by another name, or through a namespace. */
function isMock(collector: Collector, callee: t.Node): boolean {
  if (!MACROS.mocks.includes(lastName(callee) ?? "")) return false;
  const path = dottedPath(callee) ?? [];
  const [first = "", second = ""] = path;
  const imported = collector.scopes.find(first)?.binding.import?.name ?? "";
  const isRunner = (name: string): boolean => MACROS.runners.includes(name);
  return path.length === 2 ? isRunner(first) || isRunner(imported) : imported === "*" && isRunner(second);
}

/** How many links the macro has with which the chain starts. Its arguments are code like any other. */
export function macroLinks(collector: Collector, { base, links }: Chain): number {
  const name = macroAmong(collector, MACROS.inPlace, base);
  if (name === undefined) return 0;
  if (name === "$inspect") return links.length;
  return links.slice(0, 2).findIndex(({ node }) => node.type.endsWith("CallExpression")) + 1;
}

/** Whether `value` is such a macro and no more. It must then stay the whole value of its variable or field. */
export function isMacro(collector: Collector, value: t.Node): boolean {
  const chain = flatten(value);
  return chain.links.length > 0 && macroLinks(collector, chain) === chain.links.length;
}

function macroAmong(collector: Collector, names: string[], base: t.Node): string | undefined {
  const node = unwrap(base);
  if (node.type !== "Identifier" || !names.includes(node.name)) return undefined;
  const found = collector.scopes.find(node.name);
  return !found || found.binding.import?.module === "vue" ? node.name : undefined;
}
