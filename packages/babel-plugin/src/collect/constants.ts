// Finds the constants whose values a compiler must see, as an enum or a hoisted call uses them.
import type * as t from "@babel/types";
import { mentions } from "../syntax/names.js";
import type { Collector } from "./collector.js";

/** The compiler computes its members from how they are spelled, so nothing in it is woven. */
export function noteEnum({ pending }: Collector, node: t.TSEnumDeclaration): void {
  for (const { initializer } of node.members) {
    if (initializer) pending.fixedCode.push(initializer);
  }
}

export function markFixedConstants({ pending }: Collector): void {
  if (pending.fixedCode.length === 0 || pending.constants.length === 0) return;
  const used = new Set(mentions(pending.fixedCode).keys());
  // A loop over a set also reaches what is added on the way.
  for (const name of used) {
    for (const { value, fact } of pending.constants.filter((constant) => constant.name === name)) {
      if (fact) fact.isFixed = true;
      for (const other of mentions([value]).keys()) used.add(other);
    }
  }
}
