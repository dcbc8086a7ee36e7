// Finds what a file exports as CommonJS, and what it passes on under another name or from another module.
import type * as t from "@babel/types";
import { isMember, isNamed, keyName, requiredModule, startOf, stringOf, unwrap, type Call } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";

export function isModuleExports(value: t.Node): boolean {
  const node = unwrap(value);
  return (
    isMember(node) && !node.computed && isNamed(node.property, "exports") && isNamed(unwrap(node.object), "module")
  );
}

/** `exports` or `module.exports` */
export function isExportsObject(value: t.Node): boolean {
  return isNamed(unwrap(value), "exports") || isModuleExports(value);
}

/** `exports.a = …` and `module.exports = require("a")` */
export function noteExportAssignment({ facts }: Collector, target: t.Node, value: t.Node): void {
  if (isModuleExports(target)) {
    addIfAny(facts.exportedModules, requiredModule(value));
  } else if (isMember(target) && isExportsObject(target.object)) {
    addIfAny(facts.exportedKeys, keyName(target.property, target.computed));
  }
}

/** `defineProperty(exports, "a", …)` and `__exportStar(require("a"), …)`. `name` is the last name of the callee. */
export function noteExportCall({ facts }: Collector, call: Call, name: string): void {
  const first = call.arguments[0];
  if (!first) return;
  if (name === "__exportStar" || name === "__export") addIfAny(facts.exportedModules, requiredModule(first));
  if (name === "defineProperty" && isExportsObject(first)) addIfAny(facts.exportedKeys, stringOf(call.arguments[1]));
}

function addIfAny(names: string[], name: string | undefined): void {
  if (name?.isWellFormed()) names.push(name);
}

export function notePassedOn({ facts }: Collector, node: t.ExportNamedDeclaration): void {
  if (node.exportKind === "type") return;
  const module = node.source?.value.toWellFormed();
  for (const specifier of node.specifiers) {
    if (specifier.type !== "ExportSpecifier" || specifier.exportKind === "type") continue;
    const name = keyName(specifier.local) ?? "";
    const exported = keyName(specifier.exported) ?? "";
    if (module !== undefined || name !== exported)
      facts.passedOn.push({ at: startOf(specifier.local), name, exported, module });
  }
}
