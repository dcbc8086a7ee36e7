// One host's use of Weftwork: it weaves each file before the host compiles it, and keeps what is to be said at the end.
import { currentEnvironment, findConfig, loadProject, type Project } from "@weftwork/config";
import { WeftworkError, diagnostic, isError, type Diagnostic } from "@weftwork/engine";
import { Snapshot, isDependency, isTypeScript, remember, textIfPresent } from "@weftwork/files";
import type { Resolution, Watch } from "@weftwork/modules";
import { importsForBundle, weaveText, type Output } from "@weftwork/project";
import { Tally, lostOnTheWay, overruled, unshown, type Judging } from "@weftwork/survey";
import type { Options } from "./options.js";

export const SOURCE_ID = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)(?:[?#]|$)/;

/** What a host offers while it transforms one file. */
export interface FileHost {
  watch: Watch;
  warn(message: string): void;
  isModule?: boolean;
  /** The default is true. */
  sourceMap?: boolean;
  /** The host follows no source map, so statements must stay on their lines. */
  keepsLines?: boolean;
  constants?: string[];
  /** The host checks no types in woven code. */
  skipsTypes?: boolean;
  /** The source was read from the disk just now, so no other plugin has changed it. */
  isAsWritten?: boolean;
  /** Specifiers to emit for the config's modules, where the host leaves imports as they are. */
  imports?(project: Project): Record<string, string> | undefined;
}

export class Build {
  cwd = process.cwd();
  environment = currentEnvironment();
  resolution: Resolution | undefined;
  /** The dotted names that the host replaces by values. */
  defined: string[] = [];
  private readonly tally = new Tally();
  /** What is to be said at the end of single files and packages. */
  private readonly findings: Diagnostic[] = [];

  private snapshot: Snapshot | undefined;

  constructor(readonly options: Options = {}) {}

  /** For a host that says when it starts on its files. Until it ends, each look at the disk is made once. */
  startPass(): void {
    this.snapshot = new Snapshot();
  }

  endPass(): void {
    this.snapshot = undefined;
  }

  /** Outside a pass, `work` has a snapshot of its own. */
  during<Result>(work: () => Result): Result {
    return (this.snapshot ?? new Snapshot()).during(work);
  }

  /** Without a file it is the host's own, if there is one. A dependency needs none either. */
  project(filename?: string, source?: string, watch?: Watch): Project | undefined {
    const { options, cwd, environment, resolution } = this;
    const needsNone = Object.keys(options).length === 0 && (!filename || isDependency(filename));
    return this.during(() =>
      needsNone && !findConfig(cwd, filename)
        ? undefined
        : loadProject({ options, cwd, environment, resolution, filename, source, watch }),
    );
  }

  /** The same, unless it has a fault. The first file to be woven reports that. */
  soundProject(filename?: string): Project | undefined {
    try {
      return this.project(filename);
    } catch (error) {
      if (error instanceof WeftworkError) return undefined;
      throw error;
    }
  }

  /** Gives nothing where the file stays as it is. */
  weave(filename: string, source: string, host: FileHost): Output | undefined {
    return this.during(() => this.weaveFile(filename, source, host));
  }

  private weaveFile(filename: string, source: string, host: FileHost): Output | undefined {
    const { watch, warn, isModule, sourceMap, keepsLines, constants = this.defined, isAsWritten } = host;
    const project = this.project(filename, source, watch);
    if (!project) return undefined;
    const mayDiffer = !isAsWritten && (!isDependency(filename) || project.includes(filename));
    const written = mayDiffer ? textIfPresent(filename) : undefined;
    const lost = lostOnTheWay(project, filename, written ?? source, source);
    if (lost.some(isError)) throw WeftworkError.of(lost);
    lost.push(
      ...overruled(
        remember(this, "own", () => this.soundProject()),
        project,
        filename,
      ),
    );
    const imports = host.imports?.(project) ?? importsForBundle(project, filename, this.cwd);
    const unchecked = isTypeScript(filename) && !host.skipsTypes;
    const input = { project, filename, source, watch, isModule, sourceMap, keepsLines, constants, imports, unchecked };
    const { output, warnings, ...effects } = weaveText(input);
    this.tally.add(project, filename, effects);
    // A fault in an aspect's module is found again with each file.
    const isOwn = ({ message }: Diagnostic): boolean => message.startsWith(project.pathOf(filename));
    const news = this.tally.news(
      project,
      warnings.filter((it) => !isOwn(it)),
    );
    for (const { message } of [...lost, ...warnings.filter(isOwn), ...news]) warn(message);
    return output;
  }

  /** The build has this file, and has woven it: now, or in an earlier run that a cache stands for. */
  hasWoven(file: string): void {
    const project = this.tally.has(file) ? undefined : this.soundProject(file);
    if (project) this.tally.add(project, file);
  }

  /** The build has this file. If it has not come by, `why` says how that can be. */
  shouldHaveWoven(file: string, why: string, remedy: string): void {
    const project = this.tally.has(file) ? undefined : this.soundProject(file);
    if (project) this.findings.push(...this.tally.news(project, unshown(project, file, why, remedy)));
  }

  /** The build leaves these imports to be loaded when the program runs. */
  leavesOut(specifiers: string[]): void {
    const project = this.soundProject();
    const isExternal = (name: string): boolean => specifiers.some((it) => it === name || it.startsWith(`${name}/`));
    for (const name of project?.includedPackages().filter(isExternal) ?? []) {
      const cause = `"include" names ${name}, but this build leaves it out of the bundle, so it is not woven.`;
      const finding = diagnostic("warning", project?.provenance.name ?? "", cause, "Do not mark it as external.");
      if (project) this.findings.push(...this.tally.news(project, [finding]));
    }
  }

  /** All that is left to say. A warning is given once, until the config changes. */
  verdict(judging: Judging & { skipsConfig?: boolean }): Diagnostic[] {
    return this.during(() => [...this.findings.splice(0), ...this.tally.verdict(this.soundProject(), judging)]);
  }
}

/** For a host with no list of errors to add to. */
export function report(
  diagnostics: Diagnostic[],
  warn = (message: string) => console.warn(`warning: ${message}`),
): void {
  for (const { message } of diagnostics.filter((it) => !isError(it))) warn(message);
  const errors = diagnostics.filter(isError);
  if (errors.length > 0) throw withoutStack(WeftworkError.of(errors));
}

/** Some hosts print the stack in place of the message. */
export function withoutStack(error: WeftworkError): WeftworkError {
  return Object.assign(error, { stack: error.message });
}
