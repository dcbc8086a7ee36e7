// What a file imports or requires, at any depth.
import type * as t from "@babel/types";
import { codeOf } from "@weftwork/components";
import { readText } from "@weftwork/files";
import { resolveImport } from "@weftwork/modules";
import { nodesOfSource, requestsIn } from "@weftwork/syntax";

type IsWanted = (specifier: string) => boolean;

/** A file is parsed only if some text in quotes is wanted. */
export function requestsOf(file: string, isWanted: IsWanted): t.StringLiteral[] {
  const text = readText(file) ?? "";
  const quoted = [...text.matchAll(/["'](?=([^"'\n]+)["'])/g)];
  if (!quoted.some(([, content = ""]) => isWanted(content))) return [];
  const nodes = codeOf(file, text).flatMap(({ name, source }) => nodesOfSource(name, source));
  return requestsIn(nodes).filter(({ value }) => isWanted(value));
}

export function importedFiles(file: string, isWanted: IsWanted = () => true): string[] {
  return requestsOf(file, isWanted).flatMap(({ value }) => resolveImport(value, file, "code").file ?? []);
}
