// TypeScript checks the source as it is written, and makes the declarations from that. Only the JavaScript of woven files
// comes from a second program, which has their woven text and checks nothing.
import path from "node:path";
import type { Project } from "@weftwork/config";
import { WeftworkError, type Report } from "@weftwork/engine";
import { hashOf, readIfPresent, remember } from "@weftwork/files";
import type Ts from "typescript";
import type { Driver, Output } from "@weftwork/project";
import { importsOfOutputs } from "./aspect-outputs.js";
import { leadToSource } from "./maps.js";
import type { Program, TypeScript } from "./typescript.js";

export interface WovenFile {
  file: Ts.SourceFile;
  /** The names of its JavaScript and its map. */
  outputs: string[];
  project?: Project;
  /** There is none where the file stays as it is. */
  woven?: Output;
  /** Why it could not be woven. */
  failure?: string;
  /** The other files that weaving read, each with its hash. */
  reads: Map<string, string>;
}

const ONLY_JAVASCRIPT: Ts.CompilerOptions = {
  noCheck: true,
  noEmitOnError: false,
  declaration: false,
  declarationMap: false,
  declarationDir: undefined,
  isolatedDeclarations: false,
  composite: false,
  incremental: false,
  tsBuildInfoFile: undefined,
};

export function hashOfFile(file: string): string {
  return remember(hashOfFile, file, () => hashOf(readIfPresent(file) ?? ""));
}

/** tsc puts in the values of a `const enum`, and leaves nothing of it to be read at run time. */
function constantsIn(ts: TypeScript, program: Program, file: Ts.SourceFile): string[] {
  const [found, waiting] = [new Set<string>(), [file as Ts.Node]];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
    if (isAccess && program.getTypeChecker().getConstantValue(node as Ts.ElementAccessExpression) !== undefined)
      found.add(textOf(ts, file, node));
    ts.forEachChild(node, (child) => void waiting.push(child));
  }
  return [...found];
}

/** The nodes that lib/tsc.js makes have no `getText`. */
function textOf(ts: TypeScript, file: Ts.SourceFile, { pos, end }: Ts.Node): string {
  const scanner = ts.createScanner(file.languageVersion, true, file.languageVariant, file.text, undefined, pos);
  scanner.scan();
  return file.text.slice(scanner.getTokenPos(), end);
}

export class WovenProgram {
  /** By file name. */
  readonly files = new Map<string, WovenFile>();
  readonly diagnostics: Report[] = [];
  /** Those that TypeScript sees no reason to write again, though they are now woven in another way. */
  readonly outdated: WovenFile[] = [];
  private readonly owners = new Map<string, WovenFile>();
  private readonly emitted = new Map<WovenFile, Map<string, string>>();
  private second: Ts.Program | undefined;

  /** `earlier` is a watcher's last pass. */
  constructor(
    private readonly ts: TypeScript,
    private readonly driver: Driver,
    readonly program: Program,
    private readonly isWatching: boolean,
    earlier?: WovenProgram,
  ) {
    // A new file can be what an import lacked, such as a base class, and no file has that among its reads.
    const hasNewFile = program.getSourceFiles().some(({ fileName }) => !earlier?.program.getSourceFile(fileName));
    const { noEmit, emitDeclarationOnly } = program.getCompilerOptions();
    const sources = noEmit || emitDeclarationOnly ? [] : program.getSourceFiles();
    for (const file of sources.filter(
      (it) => !it.fileName.endsWith(".json") && ts.sourceFileMayBeEmitted(it, program),
    )) {
      const { jsFilePath, sourceMapFilePath } = ts.getOutputPathsFor(file, program, false);
      const outputs = [jsFilePath, sourceMapFilePath].filter((it) => it !== undefined);
      const before = earlier?.files.get(file.fileName);
      const holds = before && !hasNewFile && this.stillHolds(before, file, outputs);
      const now = holds ? { ...before, file } : this.weave(file, outputs);
      this.files.set(file.fileName, now);
      outputs.forEach((name) => this.owners.set(name, now));
      const differs = before?.failure !== now.failure || before?.woven?.code !== now.woven?.code;
      if (before?.file.text === file.text && differs) this.outdated.push(now);
    }
  }

  /** The other files that weaving read, each with its hash. */
  reads(): Map<string, string> {
    return new Map([...this.files.values()].flatMap(({ reads }) => [...reads]));
  }

  /** What to write where TypeScript would write `text`. It may be nothing, for a file that could not be woven. */
  textOf(name: string, text: string, transformers?: Ts.CustomTransformers): string | undefined {
    const owner = this.owners.get(name);
    return owner?.woven || owner?.failure ? this.emit(owner, transformers).get(name) : text;
  }

  /** The text of each of the file's outputs, by name. */
  emit(owner: WovenFile, transformers?: Ts.CustomTransformers): Map<string, string> {
    // A watcher's tool goes on to start the program, which must not run on the last output of this file.
    const refusal = `throw new Error(${JSON.stringify(owner.failure)});\n`;
    if (owner.failure) return new Map(this.isWatching ? owner.outputs.slice(0, 1).map((name) => [name, refusal]) : []);
    const outputs = this.emitted.get(owner) ?? new Map<string, string>();
    if (outputs.size > 0) return outputs;
    const [second, map] = [(this.second ??= this.createSecond()), owner.woven?.map];
    const keep = (name: string, text: string): void =>
      void outputs.set(name, map ? leadToSource(name, text, map) : text);
    second.emit(second.getSourceFile(owner.file.fileName), keep, undefined, false, transformers);
    if (outputs.size === 0) throw new Error(`TypeScript wrote nothing for the woven text of ${owner.file.fileName}.`);
    this.emitted.set(owner, outputs);
    return outputs;
  }

  private stillHolds(before: WovenFile, file: Ts.SourceFile, outputs: string[]): boolean {
    return (
      !before.failure &&
      before.file.text === file.text &&
      String(before.outputs) === String(outputs) &&
      before.project === this.driver.validProject(path.resolve(file.fileName)) &&
      [...before.reads].every(([name, hash]) => hashOfFile(name) === hash)
    );
  }

  private weave(file: Ts.SourceFile, outputs: string[]): WovenFile {
    const { ts, program, driver } = this;
    const [filename, reads] = [path.resolve(file.fileName), new Map<string, string>()];
    const { sourceMap, inlineSourceMap, outFile } = program.getCompilerOptions();
    try {
      const woven = driver.weave(filename, file.text, {
        watch: (name) => reads.set(name, hashOfFile(name)),
        warn: (message) => this.diagnostics.push({ severity: "warning", message }),
        imports: (project) =>
          project.includes(filename) ? importsOfOutputs(ts, program, project, outputs[0] ?? filename) : {},
        constants: driver.validProject(filename)?.config.advice.some(({ kinds }) => kinds.includes("get"))
          ? constantsIn(ts, program, file)
          : [],
        sourceMap: Boolean(sourceMap || inlineSourceMap),
        isAsWritten: true,
        skipsTypes: true,
      })?.output;
      if (woven && outFile)
        throw WeftworkError.at(
          "host-setup",
          "outFile",
          "Woven code has imports, which tsc cannot bundle.",
          "Use outDir, or a bundler.",
        );
      return { file, outputs, reads, woven, project: driver.validProject(filename) };
    } catch (error) {
      if (!(error instanceof WeftworkError)) throw error;
      this.diagnostics.push(...error.diagnostics);
      return { file, outputs, reads, failure: error.message };
    }
  }

  /** It shares all other files with the first, so they are not parsed again. */
  private createSecond(): Ts.Program {
    const { ts, program, files } = this;
    const own = program.getCompilerOptions();
    const options = { ...own, ...ONLY_JAVASCRIPT, rootDir: program.getCommonSourceDirectory() || own.rootDir };
    const host = ts.createCompilerHost(options);
    const getSourceFile: Ts.CompilerHost["getSourceFile"] = (name, language) => {
      const file: (Ts.SourceFile & { redirectInfo?: { unredirected: Ts.SourceFile } }) | undefined =
        program.getSourceFile(name);
      const code = file && files.get(file.fileName)?.woven?.code;
      if (code !== undefined) return ts.createSourceFile(name, code, language);
      return file?.redirectInfo?.unredirected ?? file ?? host.getSourceFile(name, language);
    };
    return ts.createProgram({
      rootNames: program.getRootFileNames(),
      projectReferences: program.getProjectReferences(),
      options,
      host: { ...host, getSourceFile },
      oldProgram: program,
    });
  }
}
