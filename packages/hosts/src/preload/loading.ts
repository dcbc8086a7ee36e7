// What Bun and Deno have in common: they hand over each file as the program loads it.
import { WeftworkError, isError } from "@weftwork/engine";
import { asOwnWork, isOwnWork, isSourceFile, textIfPresent } from "@weftwork/files";
import { announceWeaving } from "@weftwork/transform";
import { Driver, commandDriver, type FileHost, type Output } from "@weftwork/project";
import { inBurst, orExit } from "../node/on-load.js";
import { STARTED_MILLISECONDS, say, sayWarning } from "../node/verdict.js";

export class Loading {
  readonly driver: Driver;
  /** They load a part of the program, of which this thread knows nothing. */
  hasWorkers = false;

  /** `entry` is the program's first file. Only the main thread knows enough to say which advice is missing. */
  constructor(entry: string | undefined, isMainThread: boolean) {
    const config = process.env.WEFTWORK_CONFIG || undefined;
    const project = orExit(() => commandDriver(config).project(entry));
    this.driver = config ? new Driver({ config }) : new Driver({}, { cwd: project.root });
    announceWeaving();
    if (!isMainThread) return;

    orExit(() => say(this.driver.beforeRunning(project)));
    // A test loads only a part of the program, and a script beside it none.
    const isTest = process.env.NODE_ENV === "test" || /[\\/._](test|spec)\.\w+$/.test(entry ?? "");
    const isWhole = !isTest && entry !== undefined && project.includes(entry);
    setTimeout(() => this.judge(false), STARTED_MILLISECONDS).unref();
    process.on("exit", (code) => code === 0 && this.judge(isWhole && !this.hasWorkers));
  }

  /** Gives nothing where the runtime can load the file as it is. `finish` may compile the woven text. */
  load<Result>(
    file: string,
    options: Pick<FileHost, "keepsLines" | "sourceMap" | "isModule" | "watch">,
    finish: (woven: Output, source: string) => Result,
  ): Result | undefined {
    const source = !isOwnWork() && isSourceFile(file) ? textIfPresent(file) : undefined;
    if (source === undefined) return undefined;
    const host: FileHost = {
      ...options,
      warn: sayWarning,
      imports: "bundled",
      importsUrls: true,
      isAsWritten: true,
      skipsTypes: true,
    };
    return inBurst(() => {
      const woven = this.driver.weave(file, source, host)?.output;
      return woven && finish(woven, source);
    });
  }

  private judge(isWhole: boolean): void {
    try {
      say(asOwnWork(() => this.driver.verdict({ isWhole, skipsConfig: true })).filter((it) => !isError(it)));
    } catch (error) {
      // The config may have been edited or removed since the start. That is no reason to disturb the program.
      if (!(error instanceof WeftworkError)) throw error;
    }
  }
}
