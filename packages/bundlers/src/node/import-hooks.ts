// Node's hooks for `import`. They run on a thread of their own.
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { isSourceFile, readIfPresent, resolveImport, type Watch } from "@weftwork/config";
import { formatOf, hasModuleSyntax, type Format } from "@weftwork/transform";
import { compileOnLoad, isOwnPackage, orExit } from "./on-load.js";
import type { Program } from "./program.js";

export interface HookData {
  program: Program;
  /** Takes the files that `node --watch` should watch. */
  port?: MessagePort;
}

let program: Program;
let watch: Watch | undefined;

export const initialize: InitializeHook<HookData> = ({ program: given, port }) => {
  program = given;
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

export const load: LoadHook = async (url, context, next) => {
  const file = url.startsWith("file:") ? fileURLToPath(url) : "";
  const written = isSourceFile(file) ? readIfPresent(file)?.toString() : undefined;
  if (written === undefined) return next(url, context);
  const own = orExit(() => formatOf(file, written));
  // Node would refuse the extension of TypeScript, or strip its types, if it were left to find the format.
  const loaded = await next(url, { ...context, format: own });
  const { source: bytes = written, format: told } = { ...loaded, source: loaded.source ?? undefined };
  if (told !== "module" && told !== "commonjs") return loaded;
  const given =
    typeof bytes === "string" ? bytes : new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes as Uint8Array);
  // With no source, Node hands CommonJS to `require`. It finds named exports only in what is JavaScript already.
  if (told === "commonjs" && given === written && !(/ts$/.test(file) && orExit(() => hasModuleSyntax(file, written))))
    return { format: told, shortCircuit: true };
  const compiled = compileOnLoad(file, given, (text): Format => (text === written ? own : told), program, watch);
  return { format: compiled?.format ?? told, source: compiled?.code ?? given, shortCircuit: true };
};
