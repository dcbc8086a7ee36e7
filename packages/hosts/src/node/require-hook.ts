// Weaves what `require` loads.
import fs from "node:fs";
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
import { commonJsLoader, type CommonJsLoader, type CommonJsModule, type ExtensionHandler } from "./commonjs-loader.js";
import type { ImportSteps } from "./imports.js";
import { compileOnLoad, inBurst, orExit, type Loading } from "./on-load.js";
import { driverOf, type Program } from "./program.js";
import { importsToRequire, requireFirst } from "./required-modules.js";
import { spelledFrom } from "./spelling.js";
import { say } from "./verdict.js";

const EXTENSIONS = [".js", ".cjs", ".mjs", ".jsx", ".ts", ".cts", ".mts", ".tsx"];

export function hookRequire(program: Program, watch: Watch | undefined, importSteps: ImportSteps): void {
  const loader = commonJsLoader();
  const seen = new WeakSet<CommonJsModule>();
  // The compilers load on first use, through this very hook.
  const isDue = (module: CommonJsModule, file: string): boolean =>
    !isOwnWork() && !seen.has(module) && isSourceFile(file);

  const weavingBefore = (next: CommonJsModule["_compile"]): CommonJsModule["_compile"] =>
    function (given, file, told) {
      if (!isDue(this, file)) return next.call(this, given, file, told);
      seen.add(this);
      const loading = { file, given, written: textIfPresent(file) };
      const compiled = compileOnLoad(loading, () => formatFor(loading), program, watch);
      const code = compiled?.code ?? given;
      const imports = asOwnWork(() => orExit(() => importsToRequire(file, code, program)));
      requireFirst(file, imports);
      return next.call(this, code, file, compiled?.format ?? told);
    };

  // This comes before what later hooks add to a module.
  const runCode = loader.prototype._compile;
  const loadScript = loader._extensions[".js"];
  for (const extension of EXTENSIONS) {
    const load = throughCompile(loader._extensions[extension] ?? loadScript);
    loader._extensions[extension] = (module, file) => {
      // Another handler, such as ts-node's, would take this code for the source.
      const compiled = importSteps.takeCompiled(file);
      if (compiled !== undefined) {
        runCode.call(module, compiled, file, "commonjs");
        return;
      }
      module._compile = weavingBefore(module._compile);
      load(module, file);
      if (isDue(module, file)) reportBypassed(file, program);
    };
  }
  // A later hook may take the place of that, as tsx does.
  loader.prototype._compile = weavingBefore(runCode);
  hookResolution(loader);
}

/** The first Nodes that can require an ES module have a handler for `.mjs` that runs the file with no call of `_compile`. */
function throughCompile(handler: ExtensionHandler): ExtensionHandler {
  if (handler.name !== "loadESMFromCJS") return handler;
  return (module, file) => module._compile(fs.readFileSync(file, "utf8"), file, "module");
}

function reportBypassed(file: string, program: Program): void {
  const why = "another hook of require() loaded the file by itself";
  inBurst(() => say(driverOf(program).unwoven(file, why, "Load weftwork/register before the other hook.")));
}

function hookResolution(loader: CommonJsLoader): void {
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

function formatFor({ file, given, written }: Loading): Format {
  // Node would load the imports of a required ES module past the hooks, and could not run TypeScript among them.
  if (isTypeScript(file) || file.endsWith("x")) return "commonjs";
  const format = formatOf(file, given);
  const isConverted = format === "module" && !hasModuleSyntax(file, given) && given !== written;
  return isConverted ? "commonjs" : format;
}
