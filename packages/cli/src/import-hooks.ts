// Node's hooks for `import`. They run on a thread of their own.
import fs from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isSourceFile, resolveImport } from "@weftwork/config";
import type { Settings } from "./arguments.js";
import { formatOf, hasModuleSyntax } from "./dialect.js";
import { compileOnLoad, isOwnPackage, orExit } from "./on-load.js";

let settings: Settings;

export const initialize: InitializeHook<Settings> = (data) => {
  settings = data;
};

/** Where Node finds nothing, tries what TypeScript would: `.ts` for `.js`, no extension, and `paths`. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    if (isOwnPackage(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });
    const file =
      context.parentURL?.startsWith("file:") && resolveImport(specifier, fileURLToPath(context.parentURL), "code").file;
    if (!file) throw error;
    return { url: pathToFileURL(file).href, shortCircuit: true };
  }
};

export const load: LoadHook = (url, context, next) => {
  const file = url.startsWith("file:") ? fileURLToPath(url) : "";
  if (!isSourceFile(file)) return next(url, context);
  const source = fs.readFileSync(file, "utf8");
  const format = orExit(() => formatOf(file, source));
  // With no source, Node hands CommonJS to `require`. It finds named exports only in what is JavaScript already.
  if (format === "commonjs" && !(/ts$/.test(file) && orExit(() => hasModuleSyntax(file, source))))
    return { format, shortCircuit: true };
  return { format, source: compileOnLoad(file, source, () => format, settings) ?? source, shortCircuit: true };
};
