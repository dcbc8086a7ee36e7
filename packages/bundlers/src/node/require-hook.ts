// Weaves what `require` loads.
import Module from "node:module";
import { fileURLToPath } from "node:url";
import { isTypeScript, resolveImport, type Watch } from "@weftwork/config";
import { formatOf, type Format } from "@weftwork/transform";
import { addHook } from "pirates";
import { compileOnLoad, isOwnPackage, orExit } from "./on-load.js";
import type { Program } from "./program.js";
import { importsToRequire, requireFirst } from "./required-modules.js";

/** Node 20 has no public hook for how `require` finds a file. */
interface Loader {
  _resolveFilename(specifier: string, parent: { filename?: string } | undefined, ...others: unknown[]): string;
}

export function hookRequire(program: Program, watch: Watch | undefined): void {
  // The compilers load on first use, through this very hook.
  let isCompiling = false;
  const unhooked = <Result>(work: () => Result): Result => {
    isCompiling = true;
    try {
      return orExit(work);
    } finally {
      isCompiling = false;
    }
  };
  const compile = (given: string, file: string): string => {
    if (isCompiling) return given;
    // Node would load the imports of a required ES module past the hooks, and could not run TypeScript among them.
    const format = (text: string): Format =>
      isTypeScript(file) || file.endsWith("x") ? "commonjs" : formatOf(file, text);
    const [code, first] = unhooked(() => {
      const code = compileOnLoad(file, given, format, program, watch)?.code ?? given;
      return [code, importsToRequire(file, code, program)] as const;
    });
    requireFirst(file, first);
    return code;
  };
  addHook(compile, { exts: [".js", ".cjs", ".mjs", ".jsx", ".ts", ".cts", ".mts", ".tsx"], ignoreNodeModules: false });

  const loader = Module as unknown as Loader;
  const resolveAsNode = loader._resolveFilename.bind(loader);
  loader._resolveFilename = (specifier, parent, ...others) => {
    try {
      return resolveAsNode(specifier, parent, ...others);
    } catch (error) {
      if (isOwnPackage(specifier) && parent?.filename !== fileURLToPath(import.meta.url))
        return Module.createRequire(import.meta.url).resolve(specifier);
      const file = parent?.filename && resolveImport(specifier, parent.filename, "code").file;
      if (!file) throw error;
      return file;
    }
  };
}
