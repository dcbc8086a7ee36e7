// Weaves what `require` loads.
import Module from "node:module";
import { fileURLToPath } from "node:url";
import { isTypeScript, resolveImport, type Watch } from "@weftwork/config";
import { formatOf, type Format, type Settings } from "@weftwork/transform";
import { addHook } from "pirates";
import { compileOnLoad, isOwnPackage } from "./on-load.js";

/** Node 20 has no public hook for how `require` finds a file. */
interface Loader {
  _resolveFilename(specifier: string, parent: { filename?: string } | undefined, ...others: unknown[]): string;
}

export function hookRequire(settings: Settings, watch: Watch | undefined): void {
  let isCompiling = false;
  const compile = (source: string, file: string): string => {
    // The compilers load on first use, through this very hook.
    if (isCompiling) return source;
    isCompiling = true;
    try {
      // Node would load the imports of a required ES module past the hooks, and could not run TypeScript among them.
      const format = (): Format => (isTypeScript(file) || file.endsWith("x") ? "commonjs" : formatOf(file, source));
      return compileOnLoad(file, source, format, settings, watch) ?? source;
    } finally {
      isCompiling = false;
    }
  };
  addHook(compile, { exts: [".js", ".cjs", ".jsx", ".ts", ".cts", ".tsx"], ignoreNodeModules: false });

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
