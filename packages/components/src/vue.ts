import { requirePackage } from "@weftwork/files";
import type { Finder, Script } from "./script.js";

interface Block {
  lang?: string;
  /** Vue 3 has `loc`, and Vue 2 the other two. */
  loc?: { start: { offset: number }; end: { offset: number } };
  start?: number;
  end?: number;
}

interface Descriptor {
  script?: Block | null;
  scriptSetup?: Block | null;
}

interface Compiler {
  parse(text: string, options: object): { descriptor: Descriptor };
  /** Only Vue 2 has this. */
  parseComponent?(text: string): Descriptor;
}

/** The parser goes on after a fault in the template, which Vue's own plugin then reports. */
export const scriptsOfVue: Finder = (file, text) => {
  const compiler = requirePackage<Compiler>("vue/compiler-sfc", file);
  if (!compiler) return undefined;
  const { script, scriptSetup } =
    compiler.parseComponent?.(text) ?? compiler.parse(text, { sourceMap: false }).descriptor;
  return [...located(script, "module"), ...located(scriptSetup, "instance")];
};

function located(block: Block | null | undefined, form: Script["form"]): Script[] {
  if (!block || !/^[jt]sx?$/.test(block.lang ?? "js")) return [];
  const { loc, start = loc?.start.offset ?? 0, end = loc?.end.offset ?? 0 } = block;
  return [{ start, end, form }];
}
