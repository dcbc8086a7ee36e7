// TypeScript watches its own sources. This watches all that weaving read, such as the config, and mends two gaps in
// TypeScript's watcher.
import path from "node:path";
import type Ts from "typescript";
import type { Program, TypeScript } from "./typescript.js";
import { hashOfFile, type WovenProgram } from "./woven-program.js";

/** An editor may save a file in several steps. */
const SETTLE_MILLISECONDS = 100;
/** How often to look for a file that has been deleted. */
const POLL_MILLISECONDS = 250;

export class Watcher {
  private readonly watched = new Set<string>();
  private readonly edited = new Set<string>();
  /** The last text of each tsconfig, and of those that it extends. */
  private readonly tsconfigs = new Map<string, string | undefined>();
  private timer: NodeJS.Timeout | undefined;
  private onEdit: () => void = () => {};

  constructor(private readonly ts: TypeScript) {
    this.keepTsconfigs();
    this.dateEditsByArrival();
  }

  /** `latest` gives the last pass of each project. `weaveAgain` is told of those that an edit has made stale. */
  watch(latest: () => WovenProgram[], weaveAgain: (programs: Program[]) => void): void {
    this.onEdit = () => {
      const stale = latest().filter((woven) => this.isStale(woven) && !this.awaitsTypeScript(woven.program));
      this.edited.clear();
      if (stale.length > 0) weaveAgain(stale.map(({ program }) => program));
    };
    for (const woven of latest()) {
      this.noteTsconfigs(woven.program);
      for (const file of woven.reads().keys()) this.add(file);
    }
  }

  private add(file: string): void {
    if (this.watched.has(file)) return;
    this.watched.add(file);
    const noteEdit = (): void => {
      this.edited.add(file);
      this.lookSoon();
    };
    this.ts.sys.watchFile?.(file, noteEdit, POLL_MILLISECONDS);
    // It may have been saved again since it was read.
    this.lookSoon();
  }

  private lookSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.onEdit(), SETTLE_MILLISECONDS);
  }

  /** A pass that failed may have stopped before it read the file that is now mended. */
  private isStale(woven: WovenProgram): boolean {
    const hasFailed = [...woven.files.values()].some(({ failure }) => failure);
    return (hasFailed && this.edited.size > 0) || [...woven.reads()].some(([name, hash]) => hashOfFile(name) !== hash);
  }

  /** Whether one of its own sources was edited, so that TypeScript will make a new program anyway. */
  private awaitsTypeScript(program: Program): boolean {
    return [...this.edited].some((name) => {
      const file = program.getSourceFile(name);
      return file !== undefined && file.text !== this.ts.sys.readFile(name);
    });
  }

  private noteTsconfigs(program: Program): void {
    const { configFile } = program.getCompilerOptions() as { configFile?: Ts.TsConfigSourceFile };
    for (const name of configFile ? [configFile.fileName, ...(configFile.extendedSourceFiles ?? [])] : [])
      if (!this.tsconfigs.has(path.resolve(name))) this.tsconfigs.set(path.resolve(name), this.ts.sys.readFile(name));
  }

  /** tsc exits when it finds its tsconfig gone, as it is for a moment while git replaces it. */
  private keepTsconfigs(): void {
    const { sys } = this.ts;
    const readFile = sys.readFile.bind(sys);
    sys.readFile = (name, encoding) => {
      const text = readFile(name, encoding);
      const file = path.resolve(name);
      if (!this.tsconfigs.has(file)) return text;
      if (text !== undefined) this.tsconfigs.set(file, text);
      else
        console.error(
          `warning: ${path.relative(".", file)}: This file is gone. Its last settings hold until it is back.`,
        );
      return this.tsconfigs.get(file);
    };
  }

  /** `tsc -b` passes over a source that is older than its output, as one is that was saved during the last build. */
  private dateEditsByArrival(): void {
    const { sys, FileWatcherEventKind } = this.ts;
    const watchFile = sys.watchFile?.bind(sys);
    if (!watchFile) return;
    sys.watchFile = (file, callback, ...rest) => {
      const dated: Ts.FileWatcherCallback = (name, kind, modified) =>
        callback(name, kind, kind === FileWatcherEventKind.Deleted ? modified : new Date());
      return watchFile(file, dated, ...rest);
    };
  }
}
