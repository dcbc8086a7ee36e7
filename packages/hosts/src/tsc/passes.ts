// What `weftwork tsc` and the NestJS plugin have in common: they weave each program that TypeScript makes, and say what is wrong.
import fs from "node:fs";
import path from "node:path";
import { WeftworkError, isError, type Report } from "@weftwork/engine";
import type Ts from "typescript";
import type { Driver } from "@weftwork/project";
import type { Program, TypeScript } from "./typescript.js";
import { Watcher } from "./watcher.js";
import { WovenProgram } from "./woven-program.js";

export class Passes {
  hasFailed = false;
  /** The last of each project, by its tsconfig. */
  private readonly latest = new Map<unknown, WovenProgram>();
  private readonly watcher: Watcher | undefined;

  constructor(
    private readonly ts: TypeScript,
    private readonly driver: Driver,
    isWatching: boolean,
  ) {
    this.watcher = isWatching ? new Watcher(ts) : undefined;
  }

  weave(program: Program): WovenProgram {
    const key = program.getCompilerOptions().configFilePath;
    const isWatching = this.watcher !== undefined;
    const earlier = isWatching ? this.latest.get(key) : undefined;
    const woven = this.driver.during(() => new WovenProgram(this.ts, this.driver, program, isWatching, earlier));
    this.latest.set(key, woven);
    this.say(woven.diagnostics);
    return woven;
  }

  /** `isWhole` says that the passes have seen every file of the build. */
  judge(isWhole: boolean): void {
    this.outliveFaults(() => this.say(this.driver.verdict({ isWhole })));
  }

  /** Gives how many files that was. */
  writeOutdated(woven: WovenProgram, transformers?: Ts.CustomTransformers): number {
    const [files, { emitBOM }] = [woven.outdated.splice(0), woven.program.getCompilerOptions()];
    for (const [name, text] of files.flatMap((it) => [...woven.emit(it, transformers)]))
      writeOutput(name, text, emitBOM && !name.endsWith(".map"));
    return files.length;
  }

  /** Under `--watch`, has `onEdit` called when something that weaving read has changed. */
  watch(onEdit: (programs: Program[]) => void): void {
    const latest = (): WovenProgram[] => [...this.latest.values()];
    this.watcher?.watch(latest, (programs) => this.outliveFaults(() => onEdit(programs)));
  }

  /** A watcher reports a fault in the project and goes on, as the next edit may mend it. */
  outliveFaults(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!this.watcher || !(error instanceof WeftworkError)) throw error;
      this.say(error.diagnostics);
    }
  }

  private say(diagnostics: Report[]): void {
    for (const line of new Set(diagnostics.map(({ severity, message }) => `${severity}: ${message}`)))
      console.error(line);
    this.hasFailed ||= diagnostics.some(isError);
  }
}

export function writeOutput(name: string, text: string, hasByteOrderMark = false): void {
  try {
    fs.mkdirSync(path.dirname(name), { recursive: true });
    fs.writeFileSync(name, hasByteOrderMark ? `\ufeff${text}` : text);
  } catch (error) {
    const cause = `This cannot be written: ${(error as NodeJS.ErrnoException).code}.`;
    throw WeftworkError.at(
      "file-access",
      path.relative(".", name),
      cause,
      "Check that its folder is one that you may write to.",
    );
  }
}
