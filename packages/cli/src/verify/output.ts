// Reads one built file: the traces of weaving in it, and what shows which sources it was made from.
import fs from "node:fs";
import path from "node:path";
import { traverseFast } from "@babel/types";
import type * as t from "@babel/types";
import { FlattenMap, type TraceMap } from "@jridgewell/trace-mapping";
import { parseSource } from "@weftwork/syntax";
import { readMap } from "@weftwork/transform";
import { shown } from "../wording.js";

/** The description that weaving leaves of each advised place. Minifiers keep it, as it is data. */
export interface Site {
  kind: string;
  name: string;
  file: string;
  line: number;
  /** The names of its annotations, and of its class's and parameters'. */
  annotations: string[];
}

/** What survives a build that has no source map. */
export interface Contents {
  strings: Set<string>;
  /** Of functions, methods and properties that hold a function. */
  names: Set<string>;
}

export interface LocatedMap {
  map: TraceMap;
  /** Where the paths of its sources start. */
  folder: string;
}

export interface Output extends Contents {
  file: string;
  sites: Site[];
  maps: LocatedMap[];
}

export function readOutput(file: string): Output {
  const output: Output = { file, sites: [], maps: [], strings: new Set(), names: new Set() };
  const read = (code: string): void => {
    const ast = parseSource(shown(file), code);
    const urls = ast.comments?.flatMap(({ value }) => /^[#@] sourceMappingURL=(\S+)/.exec(value)?.[1] ?? []);
    output.maps.push(...mapOf(file, urls?.at(-1)));
    traverseFast(ast, (node) => {
      addContents(node, output);
      output.sites.push(...siteOf(node));
      // webpack's development builds hold each module as a string.
      const isEval = node.type === "CallExpression" && nameOf(node.callee) === "eval";
      const module = isEval ? textOf(node.arguments[0]) : undefined;
      if (module?.includes("//# source")) read(module);
    });
  };
  read(fs.readFileSync(file, "utf8"));
  return output;
}

export function addContents(node: t.Node, { strings, names }: Contents): void {
  const text = node.type === "TemplateElement" ? node.value.cooked : textOf(node);
  if (text) strings.add(text);
  const holds = (value: t.Node | null | undefined): boolean => /FunctionExpression$/.test(value?.type ?? "");
  const name =
    node.type === "FunctionDeclaration" ||
    node.type === "FunctionExpression" ||
    (node.type === "VariableDeclarator" && holds(node.init))
      ? nameOf(node.id)
      : node.type === "AssignmentExpression" && holds(node.right)
        ? nameOf(node.left.type === "MemberExpression" ? node.left.property : node.left)
        : "key" in node && ("params" in node || ("value" in node && holds(node.value as t.Node | null)))
          ? nameOf(node.key)
          : undefined;
  if (name) names.add(name);
}

function textOf(node: t.Node | null | undefined): string | undefined {
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0) return node.quasis[0]?.value.cooked;
  return node?.type === "StringLiteral" ? node.value : undefined;
}

function nameOf(node: t.Node | null | undefined): string | undefined {
  return node?.type === "PrivateName" ? `#${node.id.name}` : node?.type === "Identifier" ? node.name : textOf(node);
}

/** A site is an object literal, or the same as JSON text. */
function siteOf(node: t.Node): Site[] {
  if (node.type === "ObjectExpression") {
    const value = (object: t.ObjectExpression, key: string): t.Node | undefined =>
      object.properties.find((it): it is t.ObjectProperty => it.type === "ObjectProperty" && nameOf(it.key) === key)
        ?.value;
    const [kind, line] = [textOf(value(node, "kind")), value(node, "line")];
    const [name, file] = kind ? [textOf(value(node, "name")), textOf(value(node, "file"))] : [];
    if (!kind || name === undefined || !file || line?.type !== "NumericLiteral") return [];
    const annotations: string[] = [];
    traverseFast(node, (inner) => {
      const isList = inner.type === "ObjectProperty" && /^(a|classA|otherA)nnotations$/.test(nameOf(inner.key) ?? "");
      for (const it of isList && inner.value.type === "ArrayExpression" ? inner.value.elements : [])
        if (it?.type === "ObjectExpression") annotations.push(textOf(value(it, "name")) ?? "");
    });
    return [{ kind, name, file, line: line.value, annotations }];
  }
  const text = textOf(node);
  try {
    return text?.startsWith('{"kind":"') ? [{ ...(JSON.parse(text) as Site), annotations: [] }] : [];
  } catch {
    return [];
  }
}

/** A map that is missing or damaged counts as none. */
export function mapOf(file: string, url: string | undefined): LocatedMap[] {
  try {
    const [json, folder = ""] =
      (url && readMap(file, url)) || readMap(file, encodeURIComponent(`${path.basename(file)}.map`)) || [];
    return json ? [{ map: new FlattenMap(json), folder }] : [];
  } catch {
    return [];
  }
}
