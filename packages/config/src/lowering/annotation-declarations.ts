// Reads `const Log = annotation(defaults, options)`.
import { nameOf, nodesIn } from "@weftwork/syntax";
import { declarationsOf } from "./declarations.js";
import { evaluate, faultAt, isAnnotationCall } from "./literal.js";
import { locate } from "./locate.js";
import { writtenAt, type Written } from "./sources.js";
import type { Module, Modules } from "@weftwork/modules";

/** The entries of the config's `annotations`. */
export type Annotations = Map<string, { declaration: object; written?: Written }>;

/** A cheap test that spares most files from being parsed. */
export function mayDeclareAnnotations(text: string): boolean {
  return text.includes("weftwork") && /(?<!@)\bannotation\b/.test(text);
}

/** The names in `typeof Name`, and in a pointcut's `@annotation(Name)` or `@within(Name)`. */
export function annotationsUsedIn(module: Module): Set<string> {
  const names = nodesIn([...declarationsOf(module).values()]).flatMap((node) => {
    if (node.type === "TSTypeQuery") return nameOf(node.exprName) ?? [];
    const text = node.type === "TemplateElement" ? node.value.raw : node.type === "StringLiteral" ? node.value : "";
    return [...text.matchAll(/@(?:annotation|within)\(\s*([\w$]+)/g)].map(([, name = ""]) => name);
  });
  return new Set(names);
}

export function readAnnotations(module: Module, modules: Modules, into: Annotations): void {
  for (const [name, node] of mayDeclareAnnotations(module.source) ? declarationsOf(module) : []) {
    if (!isAnnotationCall(node, module)) continue;
    const [defaults, options] = node.arguments.map((argument) => evaluate(argument, module, modules));
    const declaration = { defaults, ...(options as object | undefined) };
    if (into.has(name) && JSON.stringify(into.get(name)?.declaration) !== JSON.stringify(declaration)) {
      throw faultAt(
        module,
        node,
        `Another annotation is named ${name} too.`,
        'Rename one. If this file is build output, leave it out with "include".',
      );
    }
    const [first, second] = node.arguments;
    const parts = {
      defaults: first && locate(defaults, first, module, modules),
      ...(second && locate(options, second, module, modules).parts),
    };
    into.set(name, { declaration, written: writtenAt(module.file, node, parts) });
  }
}
