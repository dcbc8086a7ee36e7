// How an `import` is resolved and loaded. Node has synchronous hooks and older asynchronous ones, and both run these steps.
// So each is a generator, which yields the arguments for the next hook in Node's chain, and is given that hook's result.
import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isWoven } from "@weftwork/engine";
import {
  canonical,
  isDependency,
  isFile,
  isOwnPackage,
  isSourceFile,
  isTypeScript,
  remember,
  textIfPresent,
} from "@weftwork/files";
import { nearbyFile, resolveImport, type Watch } from "@weftwork/modules";
import { formatOf, hasModuleSyntax, type Format } from "@weftwork/transform";
import { compileOnLoad, inBurst } from "./on-load.js";
import type { Program } from "./program.js";
import { spelledFrom } from "./spelling.js";

export type Steps<Context, Result> = Generator<[request: string, context: Context], Result, Result>;

/** A source file that Node loads. */
interface Source {
  url: string;
  file: string;
  /** What the disk has. */
  written: string;
  /** The format of `written`, unless that is left for Node to find. */
  format?: Format;
}

/** An earlier hook may leave the types for Node to strip. */
const FORMATS: Record<string, Format | undefined> = {
  module: "module",
  commonjs: "commonjs",
  "module-typescript": "module",
  "commonjs-typescript": "commonjs",
};

export class ImportSteps {
  /** The URL of the program's first file. */
  private entry: string | undefined;
  /**
   * By URL: the CommonJS modules that Node may run without `require`'s hooks. They are those whose source comes from a
   * hook, and all that these require.
   */
  private readonly bypassesRequire = new Set<string>();
  /** By file: the CommonJS that these steps have compiled, which Node may yet hand to `require`. */
  private readonly compiled = new Map<string, { written: string; code: string }>();

  constructor(
    private readonly program: Program,
    private readonly watch: Watch | undefined,
  ) {}

  /** Where Node finds nothing, tries what TypeScript would: `.ts` for `.js`, no extension, and `paths`. */
  *resolve(specifier: string, context: ResolveHookContext): Steps<ResolveHookContext, ResolveFnOutput> {
    const { parentURL } = context;
    const importer = parentURL?.startsWith("file:") ? fileURLToPath(parentURL) : undefined;
    const typed = importer && isTypeScript(importer) && typedTarget(path.dirname(importer), specifier);
    try {
      return this.noteResolved(parentURL, yield [typed || specifier, context]);
    } catch (error) {
      // Woven code imports it, though the project may not have it installed.
      if (isOwnPackage(specifier)) return yield [canonical(specifier), { ...context, parentURL: import.meta.url }];
      const file = importer && resolveImport(specifier, importer, "code").file;
      if (!file) throw error;
      return this.noteResolved(parentURL, {
        url: pathToFileURL(spelledFrom(path.dirname(importer), file)).href,
        shortCircuit: true,
      });
    }
  }

  noteResolved(parentURL: string | undefined, resolved: ResolveFnOutput): ResolveFnOutput {
    if (parentURL === undefined) this.entry = resolved.url;
    else if (this.bypassesRequire.has(parentURL)) this.bypassesRequire.add(resolved.url);
    return resolved;
  }

  *load(url: string, context: LoadHookContext): Steps<LoadHookContext, LoadFnOutput> {
    const source = sourceAt(url);
    if (!source) return yield [url, context];
    const { file, written } = source;
    // Node would refuse the extension of TypeScript, or strip its types, if it were left to find the format.
    const isPlainDependency = isDependency(file) && file.endsWith("js");
    const format = isPlainDependency ? undefined : inBurst(() => formatOf(file, written));
    const loaded = yield [url, format ? { ...context, format } : context];
    return this.weave({ ...source, format }, loaded);
  }

  /** Takes what a later hook has made of `load`'s result. tsx drops that for CommonJS, and compiles the file from the disk. */
  weaveIfDropped(url: string, loaded: LoadFnOutput): LoadFnOutput {
    const source = loaded.format === "commonjs" && loaded.source ? sourceAt(url) : undefined;
    if (!source) return loaded;
    this.bypassesRequire.add(url);
    const given = textOf(loaded) ?? source.written;
    const isKept = given === this.compiled.get(source.file)?.code || isWoven(source.file, given);
    if (!isKept) return this.weave(source, loaded);
    this.compiled.set(source.file, { written: source.written, code: given });
    return loaded;
  }

  /** The code of a CommonJS file that was compiled for an import, for when Node has `require` run it. */
  takeCompiled(file: string): string | undefined {
    const compiled = this.compiled.get(file);
    this.compiled.delete(file);
    return compiled && compiled.written === textIfPresent(file) ? compiled.code : undefined;
  }

  private weave(source: Source, loaded: LoadFnOutput): LoadFnOutput {
    const { url, file, written } = source;
    const told = FORMATS[loaded.format ?? ""];
    if (!told) return loaded;
    const given = textOf(loaded) ?? written;
    if (given !== written && isMock(url)) return loaded;
    // With no source, Node hands CommonJS to `require`, where other hooks expect it.
    if (told === "commonjs" && given === written && this.canLeaveToRequire(source))
      return { format: told, shortCircuit: true };

    const formatFor = (text: string): Format => (text === written ? (source.format ?? told) : told);
    const compiled = compileOnLoad({ file, given, written }, formatFor, this.program, this.watch);
    const result = compiled ? { ...loaded, format: compiled.format, source: compiled.code, responseURL: url } : loaded;
    if (compiled?.format === "commonjs") this.compiled.set(file, { written, code: compiled.code });
    if (result.format !== "commonjs") this.bypassesRequire.delete(url);
    else if (result.source) this.bypassesRequire.add(url);
    return result;
  }

  private canLeaveToRequire({ url, file, written }: Source): boolean {
    if (this.bypassesRequire.has(url)) return false;
    // Node finds named exports only in what is JavaScript already. Nothing imports names from the entry.
    return url === this.entry || !file.endsWith("ts") || !inBurst(() => hasModuleSyntax(file, written));
  }
}

/** The URL of a file that only TypeScript would find. Node's error for it would take longer than all the rest. */
function typedTarget(folder: string, specifier: string): string | undefined {
  const find = (): string | undefined => {
    const file = nearbyFile(folder, specifier, "code");
    return file && !isFile(path.resolve(folder, specifier)) ? pathToFileURL(spelledFrom(folder, file)).href : undefined;
  };
  return inBurst(() => remember(typedTarget, `${folder}\0${specifier}`, find));
}

function sourceAt(url: string): Source | undefined {
  const file = url.startsWith("file:") ? fileURLToPath(url) : "";
  const written = isSourceFile(file) ? textIfPresent(file) : undefined;
  return written === undefined ? undefined : { url, file, written };
}

/** Of `mock.module` in `node:test`, whose hooks run before ours in some Nodes. */
function isMock(url: string): boolean {
  return new URL(url).searchParams.has("node-test-mock");
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

function textOf({ source }: LoadFnOutput): string | undefined {
  if (typeof source === "string") return source;
  return source ? decoder.decode(source as Uint8Array) : undefined;
}
