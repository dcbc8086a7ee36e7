// Calls that another tool finds by their spelling, and compiles or moves.
import type * as t from "@babel/types";
import { flatten } from "../syntax/chain.js";
import { dottedPath, unwrap } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";

/** Of Jest and Vitest. */
const MOCKS = /^(jest|vi)\.(mock|unmock|hoisted|deepUnmock|enableAutomock|disableAutomock)$/;
/** Of Vue and Nuxt. */
const DEFINITIONS = /^(define(Props|Emits|Model|Options|Slots|PageMeta)|withDefaults)$/;
/** Svelte's runes, and the one of Vue's macros that is not moved. */
const IN_PLACE = /^(\$(state|derived|props|bindable|effect|inspect|host)|defineExpose)$/;

/** Whether it is moved to where no advice can be reached. Nothing inside it is woven. */
export function isHoisted(it: Collector, value: t.Node): boolean {
  const { base, links } = flatten(value.type === "AwaitExpression" ? value.argument : value);
  if (!links[0]) return false;
  return MOCKS.test(dottedPath(links[0].node)?.join(".") ?? "") || macroAmong(it, DEFINITIONS, base) !== undefined;
}

/** How many links the macro has with which `value` starts. Its arguments are code like any other. */
export function macroLinks(it: Collector, value: t.Node): number {
  const { base, links } = flatten(value);
  const name = macroAmong(it, IN_PLACE, base);
  if (name === undefined) return 0;
  if (name === "$inspect") return links.length;
  return links.slice(0, 2).findIndex(({ node }) => node.type.endsWith("CallExpression")) + 1;
}

/** Whether `value` is such a macro and no more. It must then stay the whole value of its variable or field. */
export function isMacro(it: Collector, value: t.Node): boolean {
  const links = macroLinks(it, value);
  return links > 0 && links === flatten(value).links.length;
}

function macroAmong(it: Collector, names: RegExp, base: t.Node): string | undefined {
  const node = unwrap(base);
  if (node.type !== "Identifier" || !names.test(node.name)) return undefined;
  const found = it.scopes.find(node.name);
  return !found || found.binding.import?.module === "vue" ? node.name : undefined;
}
