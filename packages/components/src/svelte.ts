import { requirePackage } from "@weftwork/files";
import { nodesIn, nodesOfSource } from "@weftwork/syntax";
import { blank, type Finder, type Script } from "./script.js";

interface Node {
  type?: string;
  name?: string;
  callee?: Node;
  object?: Node;
  attributes?: { name: string; value: true | { expression?: { value?: unknown } }[] }[];
}

interface Root {
  module?: { end: number; content: { start: number } };
  instance?: Root["module"];
  html: { children: Node[] };
}

interface Compiler {
  parse(text: string): Root;
}

const RUNES = ["$state", "$derived", "$props", "$effect", "$inspect", "$host"];

/** A comment, or an element that may be for a preprocessor. Svelte's own `preprocess` finds those by their text too. */
const FOREIGN =
  /<!--[^]*?-->|(<(script|style|template(?=\s+lang))(?:\s(?:[^>"']|"[^"]*"|'[^']*')*)?(?<!\/)>)([^]*?)(<\/\2\s*>)/g;

export const scriptsOfSvelte: Finder = (file, text) => {
  const compiler = requirePackage<Compiler>("svelte/compiler", file);
  if (!compiler) return undefined;
  // The parser would drop a byte order mark, and count from after it.
  const { root, hasScripts } = parse(compiler, text.replace(/^\ufeff/, " "));
  const scripts = (["module", "instance"] as const).flatMap((form) => {
    const element = root[form];
    return element ? [{ start: element.content.start, end: text.lastIndexOf("</", element.end - 1), form }] : [];
  });
  const usesRunes = (): boolean => {
    if (!RUNES.some((rune) => text.includes(rune))) return false;
    const unread = hasScripts ? [] : scripts.flatMap(({ start, end }) => nodesOfSource(".ts", text.slice(start, end)));
    return [...nodesIn<Node>(root), ...(unread as Node[])].some(isRune);
  };
  const hasRunes = runesOption(root) ?? usesRunes();
  return scripts.map((it): Script => ({ ...it, reactive: hasRunes || it.form === "module" ? "stores" : "all" }));
};

/** Where the text does not parse as it is, what a preprocessor may have to compile first is blanked. */
function parse(compiler: Compiler, text: string): { root: Root; hasScripts: boolean } {
  for (const blanked of [[], ["style", "template"]]) {
    try {
      return { root: compiler.parse(withBlank(blanked, text)), hasScripts: true };
    } catch {
      continue;
    }
  }
  return { root: compiler.parse(withBlank(["style", "template", "script"], text)), hasScripts: false };
}

function withBlank(elements: string[], text: string): string {
  return text.replace(FOREIGN, (whole, open: string, name: string, content: string, close: string) =>
    elements.includes(name) ? open + blank(content) + close : whole,
  );
}

/** What `<svelte:options runes>` says, if anything. */
function runesOption({ html }: Root): boolean | undefined {
  const options = html.children.find(({ name }) => name === "svelte:options");
  const value = options?.attributes?.find(({ name }) => name === "runes")?.value;
  return value && (value === true || value[0]?.expression?.value !== false);
}

function isRune({ type, callee }: Node): boolean {
  return type === "CallExpression" && RUNES.includes((callee?.object ?? callee)?.name ?? "");
}
