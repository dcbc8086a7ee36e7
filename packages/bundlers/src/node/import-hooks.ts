// Node's hooks for `import`. They run on a thread of their own.
import fs from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { isSourceFile, resolveImport, type Watch } from "@weftwork/config";
import { formatOf, hasModuleSyntax, type Settings } from "@weftwork/transform";
import { compileOnLoad, isOwnPackage, orExit } from "./on-load.js";

export interface HookData {
  settings: Settings;
  /** Takes the files that `node --watch` should watch. */
  port?: MessagePort;
}

let settings: Settings;
let watch: Watch | undefined;

export const initialize: InitializeHook<HookData> = ({ settings: given, port }) => {
  settings = given;
  watch = port && ((file) => port.postMessage(file));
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
  return { format, source: compileOnLoad(file, source, () => format, settings, watch) ?? source, shortCircuit: true };
};
