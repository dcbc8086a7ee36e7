// Node's hooks for `import`. They run on a thread of their own.
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { canonical, isFile, isOwnPackage, isSourceFile, isTypeScript, remember, textIfPresent } from "@weftwork/files";
import { nearbyFile, resolveImport, type Watch } from "@weftwork/modules";
import { formatOf, hasModuleSyntax, type Format } from "@weftwork/transform";
import { compileOnLoad, inBurst } from "./on-load.js";
import type { Program } from "./program.js";
import { spelledFrom } from "./spelling.js";

export interface HookData {
  program: Program;
  /** Takes the files that `node --watch` should watch. */
  port?: MessagePort;
}

let program: Program;
let watch: Watch | undefined;
/** The URL of the program's first file. */
let entry: string | undefined;

export const initialize: InitializeHook<HookData> = ({ program: given, port }) => {
  program = given;
  watch = port && ((file) => port.postMessage(file));
};

/** Where Node finds nothing, tries what TypeScript would: `.ts` for `.js`, no extension, and `paths`. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const importer = context.parentURL?.startsWith("file:") ? fileURLToPath(context.parentURL) : undefined;
  const typed = importer && isTypeScript(importer) && typedTarget(path.dirname(importer), specifier);
  try {
    const resolved = await next(typed || specifier, context);
    if (context.parentURL === undefined) entry = resolved.url;
    return resolved;
  } catch (error) {
    // Woven code imports it, though the project may not have it installed.
    if (isOwnPackage(specifier)) return next(canonical(specifier), { ...context, parentURL: import.meta.url });
    const file = importer && resolveImport(specifier, importer, "code").file;
    if (!file) throw error;
    return { url: pathToFileURL(spelledFrom(path.dirname(importer), file)).href, shortCircuit: true };
  }
};

/** The URL of a file that only TypeScript would find. Node's error for it would take longer than all the rest. */
function typedTarget(folder: string, specifier: string): string | undefined {
  const find = (): string | undefined => {
    const file = nearbyFile(folder, specifier, "code");
    return file && !isFile(path.resolve(folder, specifier)) ? pathToFileURL(spelledFrom(folder, file)).href : undefined;
  };
  return inBurst(() => remember(typedTarget, `${folder}\0${specifier}`, find));
}

export const load: LoadHook = async (url, context, next) => {
  const file = url.startsWith("file:") ? fileURLToPath(url) : "";
  const written = isSourceFile(file) ? textIfPresent(file) : undefined;
  if (written === undefined) return next(url, context);
  const own = inBurst(() => formatOf(file, written));
  // Node would refuse the extension of TypeScript, or strip its types, if it were left to find the format.
  const loaded = await next(url, { ...context, format: own });
  const { source: bytes = written, format: told } = { ...loaded, source: loaded.source ?? undefined };
  if (told !== "module" && told !== "commonjs") return loaded;
  const given =
    typeof bytes === "string" ? bytes : new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes as Uint8Array);
  // With no source, Node hands CommonJS to `require`. It finds named exports only in what is JavaScript already.
  // With a source, each `require` below this file is a message to this thread. Nothing imports names from the entry.
  const hasNames = (): boolean => url !== entry && /ts$/.test(file) && inBurst(() => hasModuleSyntax(file, written));
  if (told === "commonjs" && given === written && !hasNames()) return { format: told, shortCircuit: true };
  const compiled = compileOnLoad(
    { file, given, written },
    (text): Format => (text === written ? own : told),
    program,
    watch,
  );
  return { format: compiled?.format ?? told, source: compiled?.code ?? given, shortCircuit: true };
};
