// What `weftwork tsc` and the NestJS plugin have in common: they weave each program that TypeScript makes, and say what is wrong.
import fs from "node:fs";
import path from "node:path";
import { WeftworkError, isError, type Report } from "@weftwork/engine";
import type Ts from "typescript";
import type { Driver } from "@weftwork/project";
import type { Program, TypeScript } from "./typescript.js";
import { WovenProgram } from "./woven-program.js";

/** An editor may save a file in several steps. */
const SETTLE_MILLISECONDS = 100;

export class Passes {
  hasFailed = false;
  /** The last of each project, by its tsconfig. */
  private readonly latest = new Map<unknown, WovenProgram>();
  private readonly watched = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly ts: TypeScript,
    private readonly driver: Driver,
    private readonly isWatching: boolean,
  ) {}

  weave(program: Program): WovenProgram {
    const key = program.getCompilerOptions().configFilePath;
    const woven = this.driver.during(
      () =>
        new WovenProgram(
          this.ts,
          this.driver,
          program,
          this.isWatching ? (this.latest.get(key)?.files ?? new Map()) : undefined,
        ),
    );
    this.latest.set(key, woven);
    this.say(woven.diagnostics);
    return woven;
  }

  /** `isWhole` says that the passes have seen every file of the build. */
  judge(isWhole: boolean): void {
    this.say(this.driver.verdict({ isWhole }));
  }

  /** Gives how many files that was. */
  writeOutdated(woven: WovenProgram, transformers?: Ts.CustomTransformers): number {
    const [files, { emitBOM }] = [woven.outdated.splice(0), woven.program.getCompilerOptions()];
    for (const [name, text] of files.flatMap((it) => [...woven.emit(it, transformers)]))
      writeOutput(name, text, emitBOM && !name.endsWith(".map"));
    return files.length;
  }

  /** TypeScript watches its own sources. This watches the rest of what weaving read, such as the config. */
  watch(onEdit: (programs: Program[]) => void): void {
    const all = (): WovenProgram[] => [...this.latest.values()];
    const edited = (): void => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => onEdit(all().map(({ program }) => program)), SETTLE_MILLISECONDS);
    };
    for (const { files, program } of all())
      for (const file of [...files.values()].flatMap(({ reads }) => [...reads.keys()]))
        if (!program.getSourceFile(file) && this.watched.size < this.watched.add(file).size)
          this.ts.sys.watchFile?.(file, edited);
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
