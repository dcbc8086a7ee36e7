// One host's use of Weftwork: it weaves each file before the host compiles it, and keeps what is to be said at the end.
import { findConfig, isDependency, loadProject, type Project, type Watch } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { describeUnmatched, unmatchedAdvice } from "@weftwork/survey";
import { currentEnvironment, weaveInPlace, type Output } from "@weftwork/transform";
import type { Options } from "./options.js";

export const SOURCE_ID = /\.(?:[cm]?[jt]s|[jt]sx)(?:[?#]|$)/;

/** What a host offers while it transforms one file. */
export interface FileHost {
  watch: Watch;
  warn(message: string): void;
  isModule?: boolean;
}

export class Build {
  cwd = process.cwd();
  environment = currentEnvironment();
  /** For each config file, its latest state and the advice of the files woven by that. */
  private readonly woven = new Map<string | undefined, [Project, Map<string, number[]>]>();
  private readonly warned = new WeakMap<Project, Set<string>>();

  constructor(private readonly options: Options = {}) {}

  /** Without a file it is the host's own, if there is one. A dependency needs none either. */
  project(filename?: string, source?: string, watch?: Watch): Project | undefined {
    const { options, cwd, environment } = this;
    const needsNone = Object.keys(options).length === 0 && (!filename || isDependency(filename));
    if (needsNone && !findConfig(cwd, filename)) return undefined;
    return loadProject({ options, cwd, environment, filename, source, watch });
  }

  /** The host's own project, unless it has a fault. The first file to be woven reports that. */
  soundProject(): Project | undefined {
    try {
      return this.project();
    } catch (error) {
      if (error instanceof WeftworkError) return undefined;
      throw error;
    }
  }

  /** Gives nothing where the file stays as it is. */
  weave(filename: string, source: string, { watch, warn, isModule }: FileHost): Output | undefined {
    const project = this.project(filename, source, watch);
    if (!project) return undefined;
    const { output, advised, warnings } = weaveInPlace({ project, filename, source, watch, isModule });
    this.recordOf(project).set(filename, advised);
    // A fault in an aspect's module is found again with each file.
    for (const { message } of warnings)
      if (message.startsWith(project.pathOf(filename)) || this.isNews(project, message)) warn(message);
    return output;
  }

  /** Each is given once, until the config changes. */
  finalWarnings(): string[] {
    const own = this.soundProject();
    if (own) this.recordOf(own);
    return [...this.woven.values()].flatMap(([project, files]) =>
      unmatchedAdvice(project, files)
        .map((advice) => `${describeUnmatched(advice)}\n  Run \`weftwork check\` to see the nearest misses.`)
        .filter((message) => this.isNews(project, message)),
    );
  }

  private recordOf(project: Project): Map<string, number[]> {
    const [known, files] = this.woven.get(project.file) ?? [];
    const current = known === project && files ? files : new Map<string, number[]>();
    this.woven.set(project.file, [project, current]);
    return current;
  }

  private isNews(project: Project, message: string): boolean {
    const said = this.warned.get(project) ?? new Set<string>();
    this.warned.set(project, said);
    return said.size < said.add(message).size;
  }
}
