// Keeps one TypeScript program for each tsconfig, and makes it anew when a file of the project has changed.
import path from "node:path";
import {
  fileSystem,
  isDeclarationFile,
  isDependency,
  isFile,
  lastingCache,
  remember,
  textIfPresent,
  toPosix,
  tsconfigFor,
} from "@weftwork/files";
import type Ts from "typescript";

export interface ProgramRequest {
  root: string;
  file: string;
  source: string;
  resolution: { aliases?: [find: string | RegExp, replacement: string][]; conditions?: string[] } | undefined;
  listFiles(): string[];
}

/** A look at every file takes a while in a large project, so those looks get at most a tenth of the time. */
const PAUSE_FACTOR = 10;

const programs = lastingCache<Live>();

export function programFor(ts: typeof Ts, request: ProgramRequest): Live {
  const { root, file, resolution } = request;
  const tsconfig = tsconfigFor(file);
  const key = JSON.stringify([root, tsconfig?.path, resolution?.conditions, resolution?.aliases?.map(String)]);
  const settings = JSON.stringify(tsconfig?.config);
  let live = programs().get(key);
  if (!live || live.settings !== settings)
    programs().set(key, (live = new Live(ts, request, tsconfig?.path, settings)));
  live.update(request);
  return live;
}

function stampOf(file: string): string {
  const { mtimeMs, ctimeMs, size } = (isFile(file) && fileSystem().stat(file)) || {};
  return [mtimeMs, ctimeMs, size].join();
}

export class Live {
  program!: Ts.Program;
  private readonly options: Ts.CompilerOptions;
  private readonly roots: Set<string>;
  /** Each with the stamp that the disk had. A dependency's has none, and is taken to stay as it is. */
  private readonly parsed = new Map<string, [Ts.SourceFile, stamp?: string]>();
  /** What a host has given in place of the disk's text. */
  private readonly given = new Map<string, string>();
  private imports = new Map<Ts.SourceFile, Ts.SourceFile[]>();
  private nextLook = 0;

  constructor(
    private readonly ts: typeof Ts,
    { resolution, listFiles }: ProgramRequest,
    tsconfig: string | undefined,
    readonly settings: string | undefined,
  ) {
    const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic(): void {} };
    const parsed = tsconfig === undefined ? undefined : ts.getParsedCommandLineOfConfigFile(tsconfig, undefined, host);
    const defaults = {
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      jsx: ts.JsxEmit.Preserve,
    };
    // A `jsconfig.json` is there for its aliases, and seldom names a target.
    const isForAliases = tsconfig !== undefined && path.basename(tsconfig) === "jsconfig.json";
    const own: Ts.CompilerOptions =
      parsed && !isForAliases ? parsed.options : { ...defaults, ...aliasesIn(parsed?.options) };
    const paths = (resolution?.aliases ?? []).flatMap(([find, to]): [string, string[]][] => {
      if (typeof find !== "string" || !path.isAbsolute(to)) return [];
      const [name, target] = [find, toPosix(to)].map((it) => it.replace(/\/$/, "")) as [string, string];
      return [
        [name, [target]],
        [`${name}/*`, [`${target}/*`]],
      ];
    });
    this.options = {
      ...own,
      allowJs: true,
      noEmit: true,
      customConditions: [...(own.customConditions ?? []), ...(resolution?.conditions ?? [])],
      ...(paths.length > 0 && {
        paths: { ...Object.fromEntries(paths), ...own.paths },
        pathsBasePath: own.pathsBasePath ?? "/",
      }),
    };
    const included = listFiles().filter((file) => tsconfigFor(file)?.path === tsconfig);
    this.roots = new Set([...(parsed?.fileNames ?? []), ...included.map(toPosix)]);
  }

  update({ file, source }: ProgramRequest): void {
    const [name, isFirst] = [toPosix(file), this.nextLook === 0];
    let hasChanged = false;
    // One look serves a whole pass of a build.
    remember(this, "look", () => (hasChanged = this.dropEdited()));
    const isOther = (this.parsed.get(name)?.[0].text ?? textIfPresent(file)) !== source;
    if (isOther) {
      this.given.set(name, source);
      this.parsed.delete(name);
    }
    if (isFirst || hasChanged || isOther || !this.program.getSourceFile(name)) this.create(name);
  }

  /** The project's files whose content can decide a type in `file`. */
  dependenciesOf(file: Ts.SourceFile): Ts.SourceFile[] {
    const isOwn = (it: Ts.SourceFile): boolean => this.parsed.get(it.fileName)?.[1] !== undefined;
    const isGlobal = (it: Ts.SourceFile): boolean => !this.ts.isExternalModule(it) && !/\.[cm]?jsx?$/.test(it.fileName);
    const globals = remember(this.program, "globals", () =>
      this.program.getSourceFiles().filter((it) => isOwn(it) && (isDeclarationFile(it.fileName) || isGlobal(it))),
    );
    const reached = new Set([file, ...globals]);
    for (const it of reached) for (const next of this.importsOf(it)) if (isOwn(next)) reached.add(next);
    return [...reached].slice(1);
  }

  private importsOf(file: Ts.SourceFile & { imports?: Ts.Node[] }): Ts.SourceFile[] {
    const find = (specifier: Ts.Node): Ts.SourceFile[] =>
      this.program
        .getTypeChecker()
        .getSymbolAtLocation(specifier)
        ?.declarations?.map((it) => it.getSourceFile()) ?? [];
    if (!this.imports.has(file)) this.imports.set(file, file.imports?.flatMap(find) ?? []);
    return this.imports.get(file) ?? [];
  }

  /** Gives whether any file has been edited. */
  private dropEdited(): boolean {
    const start = performance.now();
    if (start < this.nextLook) return false;
    const edited = [...this.parsed].filter(([name, [, stamp]]) => stamp !== undefined && stamp !== stampOf(name));
    for (const [name] of edited) [this.parsed, this.given].forEach((it) => it.delete(name));
    this.nextLook = start + (performance.now() - start) * PAUSE_FACTOR;
    return edited.length > 0;
  }

  private create(wanted: string): void {
    const { ts, options, parsed, given } = this;
    const host = ts.createCompilerHost(options);
    const libraries = toPosix(path.dirname(host.getDefaultLibFileName(options)));
    const getSourceFile: Ts.CompilerHost["getSourceFile"] = (name, language) => {
      if (parsed.has(name)) return parsed.get(name)?.[0];
      const stamp = isDependency(name) || name.startsWith(libraries) ? undefined : stampOf(name);
      // TypeScript's own reader would drop a byte order mark, and so shift each offset.
      const text = given.get(name) ?? textIfPresent(name);
      if (text !== undefined) parsed.set(name, [ts.createSourceFile(name, text, language), stamp]);
      return parsed.get(name)?.[0];
    };
    const rootNames = [...this.roots.add(wanted)];
    const jsDocParsingMode = ts.JSDocParsingMode?.ParseForTypeInfo;
    this.program = ts.createProgram({
      rootNames,
      options,
      host: { ...host, getSourceFile, jsDocParsingMode },
      oldProgram: this.program,
    });
    this.imports = new Map();
  }
}

/** `pathsBasePath` is where TypeScript has noted that `paths` start. */
function aliasesIn({ baseUrl, paths, pathsBasePath }: Ts.CompilerOptions = {}): Ts.CompilerOptions {
  return { baseUrl, paths, pathsBasePath };
}
