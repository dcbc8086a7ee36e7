// Runs `weftwork.config.ts` and its relatives.
import { createRequire } from "node:module";
import { WeftworkError } from "@weftwork/engine";
import type * as Jiti from "jiti";
import { lazy } from "@weftwork/files";
import type { Module, Modules } from "@weftwork/modules";

const library = lazy<typeof Jiti>("jiti");

/** Gives the exported config as plain JSON values. `name` is what messages call the file. */
export function runScriptConfig(file: string, name: string, modules: Modules): unknown {
  const script = modules.read(file);
  const load = createRequire(import.meta.url);
  for (const { file } of withImports(script, modules)) Reflect.deleteProperty(load.cache, file);

  let exported: unknown;
  try {
    const jiti = library().createJiti(file, {
      moduleCache: false,
      fsCache: false,
      // Without this, `import fs from "node:fs"` gives undefined.
      interopDefault: true,
    });
    const exports = jiti.evalModule(script?.source ?? "", { filename: file, async: false, forceTranspile: true }) as {
      default?: unknown;
    };
    exported =
      script?.outline.hasModuleSyntax && !script.exports.has("default") ? undefined : (exports.default ?? exports);
  } catch (error) {
    const line = error instanceof Error ? /^:(\d+)/.exec(error.stack?.split(file)[1] ?? "")?.[1] : undefined;
    throw WeftworkError.at(
      "invalid-config",
      { file: name, line: line ? Number(line) : null },
      `Running this config failed: ${String(error)}`,
      "Fix the script. It is run synchronously, so it cannot use await.",
    );
  }
  if (typeof exported !== "object" || exported === null || exported instanceof Promise) {
    throw WeftworkError.at(
      "invalid-config",
      name,
      "This script does not export a config.",
      "End it with `export default defineConfig({ … })`.",
    );
  }
  return JSON.parse(JSON.stringify(exported, (key, value: unknown) => plain(key, value, name)));
}

/** The script, and the project's own modules that it imports. */
function withImports(module: Module | undefined, modules: Modules, found = new Set<Module>()): Set<Module> {
  if (!module || found.has(module)) return found;
  found.add(module);
  const { requests, imports, stars } = module.outline;
  const specifiers = [...new Set([...requests, ...imports.map(([, imported]) => imported.module), ...stars])];
  for (const file of specifiers
    .filter((specifier) => specifier.startsWith("."))
    .map((specifier) => modules.resolve(specifier, module.file))) {
    if (file && modules.track(file)) withImports(modules.read(file), modules, found);
  }
  return found;
}

/** JSON would drop or flatten these without a word. */
function plain(key: string, value: unknown, name: string): unknown {
  if (key === "aspects" && Array.isArray(value))
    return value.filter((aspect) => aspect !== false && aspect !== undefined && aspect !== null);
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (["Object", "Array", "String", "Number", "Boolean", "Null", "Undefined"].includes(kind)) return value;
  throw WeftworkError.at(
    "invalid-config",
    name,
    `${/^\d+$/.test(key) ? "A list" : `"${key}"`} holds a ${kind}, but a config holds only JSON values.`,
    "Name functions and classes by their module and export, and write patterns as strings.",
  );
}
