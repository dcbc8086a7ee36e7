// The releases of Babel that can run the plugin, and what makes the older ones among them behave as the newest does.
import type { BabelFile, NodePath } from "@babel/core";
import type * as t from "@babel/types";
import { WeftworkError } from "@weftwork/engine";
import type { HostApi } from "./host-caches.js";
import { forEachChild } from "./syntax/nodes.js";

function isBefore(api: HostApi | undefined, major: number, minor: number): boolean {
  const [ownMajor = Infinity, ownMinor = 0] = api?.version?.split(".").map(Number) ?? [];
  return ownMajor < major || (ownMajor === major && ownMinor < minor);
}

export function requireBabel7(api: HostApi | undefined): void {
  if (!isBefore(api, 7, 0)) return;
  throw WeftworkError.at(
    "host-setup",
    "weftwork/babel",
    `This plugin needs Babel 7 or 8, and was loaded by Babel ${api?.version}.`,
    "Update Babel. Or weave a copy with `weftwork build src --out-dir woven --no-compile`, and have Babel build that.",
  );
}

/** Early parsers leave out `optional` where a link of an optional chain has no `?.` of its own. */
export function completeTree(api: HostApi | undefined, program: t.Program): void {
  const visit = (node: t.Node): void => {
    if (node.type === "OptionalCallExpression" || node.type === "OptionalMemberExpression") node.optional ??= false;
    forEachChild(node, visit);
  };
  if (isBefore(api, 7, 12)) visit(program);
}

/** Later plugins go by the bindings, as TypeScript's does to drop unused imports. */
export function renewBindings(api: HostApi | undefined, file: BabelFile): void {
  // The crawl of an older Babel keeps the bindings of inner scopes, and takes one that has moved for a second declaration.
  const forget = (path: NodePath): void => {
    if (path.scope?.path === path) path.scope.bindings = Object.create(null) as typeof path.scope.bindings;
  };
  if (isBefore(api, 7, 29)) file.path.traverse({ noScope: true, enter: forget });
  file.scope.crawl();
}
