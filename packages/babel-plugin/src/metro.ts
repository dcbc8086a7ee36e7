// Metro maps each function and class to its place in the source, and fails on one that has none. Coverage tools take the lack
// of a place to mean that the function is not the program's, so other hosts go without.
import type * as t from "@babel/types";
import type { HostApi } from "./host-caches.js";
import { forEachChild, isFunction } from "./syntax/nodes.js";

/** jest-expo says that it is Metro. */
export function isMetro(api: HostApi | undefined): boolean {
  const says = api?.caller?.((caller) => caller?.name === "metro" || caller?.bundler === "metro");
  return says === true && process.env.JEST_WORKER_ID === undefined;
}

/** Gives each added function the point that the source has been read to, so that it covers none of the source. */
export function placeFunctions(program: t.Program): void {
  let reached = program.loc?.start;
  const visit = (node: t.Node): void => {
    const needsPlace = isFunction(node) || node.type === "ClassExpression" || node.type === "ClassDeclaration";
    const own = needsPlace ? node.loc : undefined;
    reached = own?.start ?? reached;
    const start = reached;
    forEachChild(node, visit);
    reached = own?.end ?? reached;
    if (needsPlace && !own && program.loc && start && reached) node.loc = { ...program.loc, start, end: reached };
  };
  visit(program);
}
