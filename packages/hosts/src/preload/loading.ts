// What Bun and Deno have in common: they hand over each file as the program loads it.
import { WeftworkError, isError } from "@weftwork/engine";
import { asOwnWork, isOwnWork, isSourceFile, textIfPresent } from "@weftwork/files";
import type { Output } from "@weftwork/project";
import { announceWeaving, projectFor } from "@weftwork/transform";
import { Build, type FileHost } from "../build.js";
import { inBurst, orExit } from "../node/on-load.js";
import { STARTED_MILLISECONDS, beforeRunning, say } from "../node/verdict.js";

export class Loading {
  readonly build: Build;
  /** They load a part of the program, of which this thread knows nothing. */
  hasWorkers = false;

  /** `entry` is the program's first file. Only the main thread knows enough to say which advice is missing. */
  constructor(entry: string | undefined, isMainThread: boolean) {
    const config = process.env.WEFTWORK_CONFIG || undefined;
    const project = orExit(() => projectFor(config, { filename: entry }));
    this.build = new Build(config ? { config } : {});
    if (!config) this.build.cwd = project.root;
    announceWeaving();
    if (!isMainThread) return;

    orExit(() => say(beforeRunning(project)));
    // A test loads only a part of the program, and a script beside it none.
    const isTest = process.env.NODE_ENV === "test" || /[\\/._](test|spec)\.\w+$/.test(entry ?? "");
    const isWhole = !isTest && entry !== undefined && project.includes(entry);
    setTimeout(() => this.judge(false), STARTED_MILLISECONDS).unref();
    process.on("exit", (code) => code === 0 && this.judge(isWhole && !this.hasWorkers));
  }

  /** Gives nothing where the runtime can load the file as it is. `finish` may compile the woven text. */
  load<Result>(
    file: string,
    options: Partial<Pick<FileHost, "keepsLines" | "sourceMap" | "isModule" | "watch">>,
    finish: (woven: Output, source: string) => Result,
  ): Result | undefined {
    const source = !isOwnWork() && isSourceFile(file) ? textIfPresent(file) : undefined;
    if (source === undefined) return undefined;
    const warn = (message: string): void => say([{ severity: "warning", message }]);
    const host = { ...options, watch: options.watch ?? ((): void => {}), warn, isAsWritten: true, skipsTypes: true };
    return asOwnWork(() =>
      inBurst(() => {
        const woven = this.build.weave(file, source, host);
        return woven && finish(woven, source);
      }),
    );
  }

  private judge(isWhole: boolean): void {
    try {
      say(asOwnWork(() => this.build.verdict({ isWhole, skipsConfig: true })).filter((it) => !isError(it)));
    } catch (error) {
      // The config may have been edited or removed since the start. That is no reason to disturb the program.
      if (!(error instanceof WeftworkError)) throw error;
    }
  }
}
