// Finds the other names that a file gives to types and values.
import type * as t from "@babel/types";
import { dottedPath } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";
import { typeForm } from "./types.js";

/** `type A = …`, in TypeScript or Flow. */
export function noteTypeAlias({ facts }: Collector, node: t.TSTypeAliasDeclaration | t.TypeAlias): void {
  const target = typeForm(node.type === "TypeAlias" ? node.right : node.typeAnnotation);
  const written: (t.TSTypeParameter | t.TypeParameter)[] = node.typeParameters?.params ?? [];
  const parameters = written.map((it) => ({ name: it.name, default: it.default ? typeForm(it.default) : "other" }));
  facts.aliases.push({ name: node.id.name, parameters, target });
}

/** `const A = b.c` */
export function noteConstantAlias({ facts }: Collector, name: string, value: t.Node): void {
  const path = dottedPath(value);
  if (path) facts.aliases.push({ name, parameters: [], target: { named: [path.join("."), []] } });
}
