// Weaves what `require` loads.
import Module from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import {
  asOwnWork,
  canonical,
  isOwnPackage,
  isOwnWork,
  isSourceFile,
  isTypeScript,
  textIfPresent,
} from "@weftwork/files";
import { resolveImport, type Watch } from "@weftwork/modules";
import { formatOf, hasModuleSyntax, type Format } from "@weftwork/transform";
import { compileOnLoad, orExit, type Loading as LoadingFile } from "./on-load.js";
import type { Program } from "./program.js";
import { importsToRequire, requireFirst } from "./required-modules.js";
import { spelledFrom } from "./spelling.js";

/** Node 20 has no public hook for how `require` finds a file, or compiles it. */
interface Loader {
  _resolveFilename(specifier: string, parent: { filename?: string } | undefined, ...others: unknown[]): string;
  _extensions: Record<string, ((module: Loading, file: string) => void) | undefined>;
  prototype: Loading;
}

interface Loading {
  _compile: (this: Loading, code: string, file: string, format?: string) => unknown;
}

const EXTENSIONS = [".js", ".cjs", ".mjs", ".jsx", ".ts", ".cts", ".mts", ".tsx"];

export function hookRequire(program: Program, watch: Watch | undefined): void {
  const loader = Module as unknown as Loader;
  const seen = new WeakSet<Loading>();
  const weavingBefore = (next: Loading["_compile"]): Loading["_compile"] =>
    function (given, file, told) {
      // The compilers load on first use, through this very hook.
      if (isOwnWork() || seen.has(this) || !isSourceFile(file)) return next.call(this, given, file, told);
      seen.add(this);
      const loading = { file, given, written: textIfPresent(file) };
      const [compiled, first] = asOwnWork(() => {
        const compiled = compileOnLoad(loading, () => formatFor(loading), program, watch);
        return [compiled, orExit(() => importsToRequire(file, compiled?.code ?? given, program))] as const;
      });
      requireFirst(file, first);
      return next.call(this, compiled?.code ?? given, file, compiled?.format ?? told);
    };

  // This comes before what later hooks add to a module.
  const loadScript = loader._extensions[".js"];
  for (const extension of EXTENSIONS) {
    const load = loader._extensions[extension] ?? loadScript;
    loader._extensions[extension] = (module, file) => {
      module._compile = weavingBefore(module._compile);
      load?.(module, file);
    };
  }
  // A later hook may take the place of that, as tsx does.
  loader.prototype._compile = weavingBefore(loader.prototype._compile);

  const resolveAsNode = loader._resolveFilename.bind(loader);
  loader._resolveFilename = (specifier, parent, ...others) => {
    try {
      return resolveAsNode(specifier, parent, ...others);
    } catch (error) {
      if (isOwnPackage(specifier) && parent?.filename !== fileURLToPath(import.meta.url))
        return Module.createRequire(import.meta.url).resolve(canonical(specifier));
      const importer = parent?.filename;
      const file = importer && resolveImport(specifier, importer, "code").file;
      if (!file) throw error;
      return spelledFrom(path.dirname(importer), file);
    }
  };
}

function formatFor({ file, given, written }: LoadingFile): Format {
  // Node would load the imports of a required ES module past the hooks, and could not run TypeScript among them.
  if (isTypeScript(file) || file.endsWith("x")) return "commonjs";
  const format = formatOf(file, given);
  const isConverted = format === "module" && !hasModuleSyntax(file, given) && given !== written;
  return isConverted ? "commonjs" : format;
}
