import { requirePackage } from "@weftwork/files";
import { blank, type Finder, type Script } from "./script.js";

interface Compiler {
  parse(text: string): { module?: { start: number }; instance?: { start: number } };
}

/** A comment, or an element whose content a preprocessor may have to compile first. */
const FOREIGN =
  /<!--[^]*?-->|(<(script|style|template(?=\s+lang))(?:\s(?:[^>"']|"[^"]*"|'[^']*')*)?(?<!\/)>)([^]*?)(<\/\2\s*>)/g;
const RUNE = /(?<![\w$.])\$(?:state|derived|props|effect|inspect|host)(?:\.\w+)?\s*[(<]/;
const SAYS_RUNES = /<svelte:options\s[^>]*\brunes\b(=\{\s*false)?/;

/** The parser tells the component's own scripts from those in its markup. */
export const scriptsOfSvelte: Finder = (file, text) => {
  const compiler = requirePackage<Compiler>("svelte/compiler", file);
  if (!compiler) return undefined;
  const contents = new Map<number, Pick<Script, "start" | "end">>();
  const markup = text.replace(
    FOREIGN,
    (whole, open: string | undefined, _name, content: string, close: string, at: number) => {
      if (open === undefined) return whole;
      contents.set(at, { start: at + open.length, end: at + open.length + content.length });
      return open + blank(content) + close;
    },
  );
  // The parser would drop a byte order mark, and count from after it.
  const root = compiler.parse(markup.replace(/^\ufeff/, " "));
  const said = SAYS_RUNES.exec(markup);
  const hasRunes = said ? said[1] === undefined : RUNE.test(text);
  return (["module", "instance"] as const).flatMap((form): Script[] => {
    const content = contents.get(root[form]?.start ?? -1);
    return content ? [{ ...content, form, reactive: hasRunes || form === "module" ? "stores" : "all" }] : [];
  });
};
