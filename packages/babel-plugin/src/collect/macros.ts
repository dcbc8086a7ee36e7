// Calls that another tool finds by their spelling, and compiles or moves.
import type * as t from "@babel/types";
import { MACROS } from "@weftwork/engine";
import { flatten } from "../syntax/chain.js";
import { dottedPath, unwrap } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";

/** Whether it is moved to where no advice can be reached. Nothing inside it is woven. */
export function isHoisted(it: Collector, value: t.Node): boolean {
  const { base, links } = flatten(value.type === "AwaitExpression" ? value.argument : value);
  if (!links[0]) return false;
  return (
    links.slice(0, 2).some(({ node }) => isMock(it, dottedPath(node) ?? [])) ||
    macroAmong(it, MACROS.definitions, base) !== undefined
  );
}

/** The runner's object may be imported by another name, or through a namespace. */
function isMock(it: Collector, path: string[]): boolean {
  if (!MACROS.mocks.includes(path.at(-1) ?? "")) return false;
  const [first = "", second = ""] = path;
  const imported = it.scopes.find(first)?.binding.import?.name ?? "";
  const isRunner = (name: string): boolean => MACROS.runners.includes(name);
  return path.length === 2 ? isRunner(first) || isRunner(imported) : imported === "*" && isRunner(second);
}

/** How many links the macro has with which `value` starts. Its arguments are code like any other. */
export function macroLinks(it: Collector, value: t.Node): number {
  const { base, links } = flatten(value);
  const name = macroAmong(it, MACROS.inPlace, base);
  if (name === undefined) return 0;
  if (name === "$inspect") return links.length;
  return links.slice(0, 2).findIndex(({ node }) => node.type.endsWith("CallExpression")) + 1;
}

/** Whether `value` is such a macro and no more. It must then stay the whole value of its variable or field. */
export function isMacro(it: Collector, value: t.Node): boolean {
  const links = macroLinks(it, value);
  return links > 0 && links === flatten(value).links.length;
}

function macroAmong(it: Collector, names: string[], base: t.Node): string | undefined {
  const node = unwrap(base);
  if (node.type !== "Identifier" || !names.includes(node.name)) return undefined;
  const found = it.scopes.find(node.name);
  return !found || found.binding.import?.module === "vue" ? node.name : undefined;
}
