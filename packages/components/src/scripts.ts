// Finds the scripts in a Vue, Svelte or Astro component, with the parser of the project's own framework.
import path from "node:path";
import { WeftworkError, type Block } from "@weftwork/engine";
import { scriptsOfAstro } from "./astro.js";
import { blank, type Finder, type Script } from "./script.js";
import { scriptsOfSvelte } from "./svelte.js";
import { scriptsOfVue } from "./vue.js";

export interface ComponentScript extends Pick<Script, "start" | "end"> {
  /** The text up to the script's end, with blanks in place of all before its start. So its positions are the file's. */
  source: string;
  block: Block;
}

const FINDERS: Record<string, Finder | undefined> = {
  vue: scriptsOfVue,
  svelte: scriptsOfSvelte,
  astro: scriptsOfAstro,
};

/** In the order of the text. `name` is what messages call the file. */
export function scriptsOf(file: string, name: string, text: string): ComponentScript[] {
  const framework = path.extname(file).slice(1);
  let scripts: Script[] | undefined;
  try {
    scripts = FINDERS[framework]?.(file, text);
  } catch (error) {
    const { message, start } = error as Error & { start?: { line?: number } };
    const cause = `The parser of ${framework} cannot read this component: ${message.split("\n")[0]}`;
    const remedy = 'Fix it. If only a preprocessor can read it, add the file to "exclude".';
    throw WeftworkError.at("syntax-error", { file: name, line: start?.line }, cause, remedy);
  }
  if (!scripts) {
    const cause = `Finding the scripts of this component takes the package ${framework}, which is not installed.`;
    throw WeftworkError.at("missing-package", name, cause, `Install ${framework}, or add the file to "exclude".`);
  }
  return scripts
    .sort((a, b) => a.start - b.start)
    .map(({ start, end, form, reactive = "none" }, index) => ({
      start,
      end,
      source: blank(text.slice(0, start)) + text.slice(start, end),
      block: { index, form, reactive },
    }));
}
