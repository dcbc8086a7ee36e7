import { findPackage, requirePackage } from "@weftwork/files";
import type { Finder, Script } from "./script.js";

type Node = Record<string, unknown>;

interface Compiler {
  parse(text: string, options: object): { ast: Node };
}

/** Of Astro 5 and 6. Its offsets count bytes, and are not always exact. */
interface GoNode {
  type?: string;
  name?: string;
  value?: string;
  attributes: { name: string; value: string }[];
  children: GoNode[];
  position?: { start: { line: number } };
}

/** Of Astro 7. */
interface RustNode {
  type?: string;
  start: number;
  end: number;
  openingElement?: {
    end: number;
    name: { name?: string };
    attributes: { name?: { name?: string }; value?: { value?: string } | null }[];
  };
  closingElement?: { start: number } | null;
}

const FENCE = "---";

export const scriptsOfAstro: Finder = (file, text) => {
  const astro = findPackage("astro/package.json", file);
  if (!astro) return undefined;
  const { dependencies = {} } = requirePackage<{ dependencies?: object }>(astro, file) ?? {};
  const isRust = "@astrojs/compiler-rs" in dependencies;
  const compiler = requirePackage<Compiler>(isRust ? "@astrojs/compiler-rs" : "@astrojs/compiler/sync", astro);
  if (!compiler) return undefined;
  const nodes = nodesIn(compiler.parse(text, { position: true }).ast);
  return isRust ? (nodes as unknown as RustNode[]).flatMap(ofRust) : ofGo(nodes as unknown as GoNode[], text);
};

function nodesIn(value: unknown): Node[] {
  if (typeof value !== "object" || value === null) return [];
  return [value as Node, ...Object.entries(value).flatMap(([key, inner]) => (key === "program" ? [] : nodesIn(inner)))];
}

function ofRust({ type, start, end, openingElement: open, closingElement: close }: RustNode): Script[] {
  if (type === "AstroFrontmatter" && end > start)
    return [{ start: start + FENCE.length, end: end - FENCE.length, form: "frontmatter" }];
  if (open?.name.name !== "script" || !close) return [];
  const form = formOf(open.attributes.map(({ name, value }) => ({ name: name?.name, value: value?.value })));
  return form ? [{ start: open.end, end: close.start, form }] : [];
}

function ofGo(nodes: GoNode[], text: string): Script[] {
  const lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  let end = 0;
  return nodes.flatMap((node): Script[] => {
    const isScript = node.type === "element" && node.name === "script";
    const form = node.type === "frontmatter" ? "frontmatter" : isScript ? formOf(node.attributes) : undefined;
    const code = isScript ? node.children[0]?.value : node.value;
    if (!form || !code?.trim()) return [];
    const from = Math.max(end, lineStarts[(node.position?.start.line ?? 1) - 1] ?? 0);
    // The parser turns each line break into a line feed.
    const written = [code, code.replace(/\r?\n/g, "\r\n")].find((it) => text.includes(it, from));
    if (written === undefined) throw new Error("One of its scripts cannot be found in the text.");
    const start = text.indexOf(written, text.indexOf(isScript ? "<script" : FENCE, from));
    end = start + written.length;
    return [{ start, end, form }];
  });
}

/** Astro bundles a script that has no attribute. Nothing for one that holds data. */
function formOf(attributes: { name?: string; value?: string }[]): Script["form"] | undefined {
  const type = attributes.find(({ name }) => name === "type");
  if (type && !/^(module|text\/javascript)$/.test(type.value ?? "")) return undefined;
  return attributes.length === 0 ? "module" : "inline";
}
