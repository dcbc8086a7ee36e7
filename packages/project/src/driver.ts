// Every host weaves through a driver, so that each file gets the same checks. It knows no host.
import path from "node:path";
import {
  currentEnvironment,
  findConfig,
  loadProject,
  type Environment,
  type Project,
  type ProjectRequest,
} from "@weftwork/config";
import { WeftworkError, isError, isWoven, type Diagnostic, type Effects, type Query } from "@weftwork/engine";
import {
  Snapshot,
  disk,
  inModulePackage,
  isComponent,
  isDependency,
  isTypeScript,
  isWeavable,
  peekText,
  readText,
  remember,
  textIfPresent,
  type FileSystem,
} from "@weftwork/files";
import type { Resolution, Watch } from "@weftwork/modules";
import { eachScript, judge, supplyAhead, surveyFile, type Surveyed } from "@weftwork/survey";
import { requireAspectModules } from "./aspect-modules.js";
import { externalPackages } from "./external-packages.js";
import type { FileHost } from "./file-host.js";
import { importsFor, importsOfSources } from "./imports.js";
import { select, sift, type Selection, type Sifted } from "./selection.js";
import { Tally, type Ending } from "./tally.js";
import { lostOnTheWay, overruled, unshown } from "./unwoven.js";
import type { TextInput, WovenFile } from "./weave-script.js";
import { weaveText } from "./weave-text.js";

export interface DriverSettings extends Partial<Pick<ProjectRequest, "cwd" | "home" | "environment" | "resolution">> {
  /** The default is the disk. */
  files?: FileSystem;
  /** A fault in an aspect's module is an error, as no bundler follows that could find the module after all. */
  requiresModules?: boolean;
  /** The host asks for no verdict, so a config's own warnings come with its first file. */
  hasNoEnd?: boolean;
}

type Loading = Pick<ProjectRequest, "source" | "watch" | "fresh" | "skipsScan">;

/** Gives nothing where it passes the file over. */
type Weaver<Woven> = (input: TextInput) => Woven | undefined;

/** A host may make a driver for each file, so these outlive one. */
const withValidModules = new WeakSet<Project>();
const withWarningsGiven = new WeakSet<Project>();

export class Driver {
  // A host may learn these only after it has made its driver.
  cwd: string;
  environment: Environment;
  resolution: Resolution | undefined;
  /** The dotted names that the host replaces by values. */
  defined: string[] = [];
  /** Nothing watches or caches what a pass makes, so it need not be known which files an answer depends on. */
  runsOnce = false;

  private readonly tally = new Tally();
  /** What is to be said at the end of single files and packages. */
  private readonly findings: Diagnostic[] = [];
  private snapshot: Snapshot | undefined;
  private kept: Project | undefined;

  /** `options` are `{}` to find the config, `{ config: "path" }`, or the config itself. */
  constructor(
    private readonly options: object = {},
    private readonly settings: DriverSettings = {},
  ) {
    this.cwd = settings.cwd ?? process.cwd();
    this.environment = settings.environment ?? currentEnvironment();
    this.resolution = settings.resolution;
  }

  /** For a host that says when it starts on its files. Until it ends, each look at a file is made once. */
  startPass(): void {
    this.snapshot = new Snapshot(this.settings.files ?? disk);
  }

  /** Starts a pass, unless one is open. */
  joinPass(): void {
    if (!this.snapshot) this.startPass();
  }

  endPass(): void {
    this.snapshot = undefined;
  }

  /** The files that this pass must be shown, as they are on disk. Gives nothing where that may be any. */
  selection(): Selection | undefined {
    return this.during(() => {
      const project = this.runsOnce ? this.validProject() : undefined;
      if (!project) return undefined;
      const hasOtherConfig = (file: string): boolean =>
        this.findsConfig && findConfig(this.home, file) !== project.file;
      const isWanted = (file: string): boolean => {
        const source = hasOtherConfig(file) ? undefined : peekText(file);
        return source === undefined || !this.sift(project, file, source).isRuledOut;
      };
      return remember(project, "selection", () => select(project, isWanted));
    });
  }

  /** Runs `work` on this driver's file system. Outside a pass, it has a snapshot of its own. */
  during<Result>(work: () => Result): Result {
    return (this.snapshot ?? new Snapshot(this.settings.files ?? disk)).during(work);
  }

  /** Loads the project that governs a file, or without one the host's own. Throws if its config is missing or wrong. */
  project(filename?: string, more: Loading = {}): Project {
    if (this.kept) return this.kept;
    const { options, cwd, environment, resolution } = this;
    const { home, requiresModules } = this.settings;
    return this.during(() => {
      const project = loadProject({ options, cwd, home, environment, resolution, filename, ...more });
      if (requiresModules && !withValidModules.has(project)) {
        requireAspectModules(project);
        withValidModules.add(project);
      }
      return project;
    });
  }

  /** Makes one project govern every file from now on. */
  keepTo(project: Project): void {
    this.kept = project;
  }

  /** Like `project`, but returns undefined where there is no config and none is needed: for the host, or a dependency. */
  projectIfAny(filename?: string, more?: Loading): Project | undefined {
    const needsNone = !this.kept && this.findsConfig && (!filename || isDependency(filename));
    return this.during(() =>
      needsNone && !findConfig(this.home, filename) ? undefined : this.project(filename, more),
    );
  }

  /** Loads the project, or returns undefined if its config has an error. The first file to be woven reports that. */
  validProject(filename?: string, more?: Loading): Project | undefined {
    try {
      return this.projectIfAny(filename, more);
    } catch (error) {
      if (error instanceof WeftworkError) return undefined;
      throw error;
    }
  }

  /** Tells what is advised in a file, without weaving it. */
  analyse(filename: string, query: Query = "advised"): Surveyed {
    return this.during(() => {
      const source = textIfPresent(filename);
      return surveyFile(this.project(filename, { source }), filename, query);
    });
  }

  /** Weaves a file as text, and compiles nothing. Throws its errors, and gives its warnings to the host. */
  weave(filename: string, source: string, host: FileHost): WovenFile | undefined {
    return this.weaveWith(weaveText, filename, source, host);
  }

  /** Like `weave`, with a weaver that changes the host's own syntax tree, compiles too, or has a cache. */
  weaveWith<Woven extends WovenFile>(
    weaver: Weaver<Woven>,
    filename: string,
    source: string,
    host: FileHost,
  ): Woven | undefined {
    return this.during(() => {
      const input = this.prepare(filename, source, host);
      const woven = input && weaver(input);
      if (!input || !woven) return undefined;
      const { project } = input;
      this.tally.add(project, filename, { advised: woven.advised, annotated: woven.annotated });
      // A fault in an aspect's module is found again with each file.
      const isOwn = (found: Diagnostic): boolean => found.location.file === project.pathOf(filename);
      const others = woven.warnings.filter((found) => !isOwn(found));
      warn(host, [...woven.warnings.filter(isOwn), ...this.tally.unreported(project, others)]);
      return woven;
    });
  }

  /** Makes the checks that come before weaving, and gives a weaver's input. It is for a host that runs the weaver itself. */
  prepare(filename: string, received: string, host: FileHost): TextInput | undefined {
    const { watch, isModule, sourceMap, keepsLines, constants = this.defined } = host;
    return this.during(() => {
      const project = this.projectIfAny(filename, { source: received, watch });
      if (!project) return undefined;
      if (this.settings.hasNoEnd && !withWarningsGiven.has(project)) {
        warn(host, project.warnings());
        withWarningsGiven.add(project);
      }
      const source = host.isAsWritten ? received : this.textToWeave(project, filename, received, host);
      warn(host, this.overruled(project, filename));
      const sifted = this.sift(project, filename, source);
      // Those for a bundle may take the resolver to find.
      const imports =
        sifted.isRuledOut && host.imports === "bundled" ? undefined : importsFor(host, project, filename, this.cwd);
      const unchecked = isTypeScript(filename) && !host.skipsTypes;
      const forHost = { watch, isModule, sourceMap, keepsLines, constants, imports, unchecked };
      return { project, filename, source, ...sifted, ...forHost };
    });
  }

  /** All besides its text that decides how a file is woven. It is empty for a file that cannot match. */
  cacheKey(filename: string, source: string, watch?: Watch): string {
    if (!path.isAbsolute(filename) || !isWeavable(filename)) return "";
    return this.during(() => {
      const project = this.projectIfAny(filename, { source, watch });
      if (!project?.interest(filename, source)) return "";
      const input = { project, filename, source, watch };
      return JSON.stringify([
        project.stamp,
        project.nameOf(filename),
        inModulePackage(filename),
        importsOfSources(project, filename),
        isComponent(filename) ? eachScript(input, supplyAhead) : supplyAhead(input),
      ]);
    });
  }

  /** About the guards that the host's own config has for a file, and that `project`, which is nearer to it, lacks. */
  overruled(project: Project, filename: string): Diagnostic[] {
    return this.during(() => {
      if (!this.findsConfig || findConfig(this.home) === project.file) return [];
      const own = remember(this, "own", () => this.validProject());
      return overruled(own, project, filename);
    });
  }

  /** The build has this file, and it was woven elsewhere: on another thread, or in a run that a cache stands for. */
  hasWoven(file: string, effects?: Effects): void {
    const project = !effects && this.tally.has(file) ? undefined : this.validProject(file);
    if (project) this.tally.add(project, file, effects);
  }

  /** About the advice that a file of the program lacks, if it has not been woven. `why` says how that can be. */
  unwoven(file: string, why: string, remedy: string): Diagnostic[] {
    return this.during(() => {
      const project = this.tally.has(file) ? undefined : this.validProject(file);
      return project ? this.tally.unreported(project, unshown(project, file, why, remedy)) : [];
    });
  }

  /** Keeps what `unwoven` finds for the verdict. */
  shouldHaveWoven(file: string, why: string, remedy: string): void {
    this.findings.push(...this.unwoven(file, why, remedy));
  }

  /** The build leaves these imports to be loaded when the program runs. */
  leavesOut(specifiers: string[]): void {
    this.during(() => {
      const project = this.validProject();
      if (project)
        this.findings.push(...this.tally.unreported(project, externalPackages(project, specifiers, this.cwd)));
    });
  }

  /** What must be said of a config before any code that it governs runs. */
  beforeRunning(project: Project): Diagnostic[] {
    return this.during(() => [...project.warnings(), ...judge(project, new Map(), { onlyGuards: true })]);
  }

  /** All that is left to say. A warning is given once, until the config changes. `own` is the project that is built. */
  verdict(judging: Ending, own?: Project): Diagnostic[] {
    return this.during(() => [...this.findings.splice(0), ...this.tally.verdict(own ?? this.validProject(), judging)]);
  }

  private get findsConfig(): boolean {
    return Object.keys(this.options).length === 0;
  }

  private get home(): string {
    return this.settings.home ?? this.cwd;
  }

  private sift(project: Project, filename: string, source: string): Sifted {
    return sift(project, filename, source, this.runsOnce && this.snapshot !== undefined);
  }

  /** Throws if another plugin has changed the file so that a guard is lost. */
  private textToWeave(project: Project, filename: string, received: string, host: FileHost): string {
    if ((isDependency(filename) && !project.includes(filename)) || readText(filename) === received) return received;
    // It may have been saved since the pass read it.
    const written = textIfPresent(filename);
    if (written === undefined || written === received || !project.includes(filename)) return received;
    const wasWoven = isWoven(filename, received);
    const lost = wasWoven ? [] : lostOnTheWay(project, filename, written, received, host.remedy);
    if (host.startsOver?.({ project, written, losesAdvice: lost.length > 0, isWoven: wasWoven })) return written;
    warn(host, lost);
    return received;
  }
}

/** For a program that takes the path of its config, if any, from the command line or the environment. */
export function commandDriver(config: string | undefined, settings: DriverSettings = {}): Driver {
  return new Driver(config === undefined ? {} : { config }, { requiresModules: true, ...settings });
}

/** Throws if one is an error, as `rules` can make any. */
function warn(host: FileHost, diagnostics: Diagnostic[]): void {
  if (diagnostics.some(isError)) throw WeftworkError.of(diagnostics);
  for (const { message } of diagnostics) {
    if (host.warn) host.warn(message);
    else console.warn(`warning: ${message}`);
  }
}
