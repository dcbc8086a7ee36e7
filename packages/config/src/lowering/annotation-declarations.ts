// Reads `const Log = annotation(defaults, options)`.
import { declarationsOf } from "./declarations.js";
import { evaluate, faultAt, isAnnotationCall } from "./literal.js";
import type { Module, Modules } from "@weftwork/modules";

/** The entries of the config's `annotations`. */
export type Annotations = Map<string, object>;

/** A cheap test that spares most files from being parsed. */
export function mayDeclareAnnotations(text: string): boolean {
  return text.includes("weftwork") && /(?<!@)\bannotation\b/.test(text);
}

export function readAnnotations(module: Module, modules: Modules, into: Annotations): void {
  for (const [name, node] of mayDeclareAnnotations(module.source) ? declarationsOf(module) : []) {
    if (!isAnnotationCall(node, module)) continue;
    const [defaults, options] = node.arguments.map((argument) => evaluate(argument, module, modules));
    const declaration = { defaults, ...(options as object | undefined) };
    if (into.has(name) && JSON.stringify(into.get(name)) !== JSON.stringify(declaration)) {
      throw faultAt(
        module,
        node,
        `Another annotation is named ${name} too.`,
        'Rename one. If this file is build output, leave it out with "include".',
      );
    }
    into.set(name, declaration);
  }
}
