// esbuild has no hook for a transform, so this loads each source file itself.
import path from "node:path";
import { currentEnvironment, definedEnvironment, type Project, type Told } from "@weftwork/config";
import { WeftworkError, isError, type Report } from "@weftwork/engine";
import { isComponent, isFile, isSourceFile, readText, textIfPresent } from "@weftwork/files";
import { throughInputMap } from "@weftwork/transform";
import { type Driver, importsOfSources, withInlineMap } from "@weftwork/project";
import { definedNames } from "../bundler/defined.js";
import { filterFor } from "../bundler/filter.js";
import { splitId } from "../bundler/ids.js";
import { resolutionOf } from "../bundler/resolution.js";
import { isSingleBuild, loadingBy, type Library, type Plugin } from "./surroundings.js";

interface BuildOptions {
  absWorkingDir?: string;
  alias?: Record<string, string>;
  conditions?: string[];
  loader?: Record<string, string>;
  logLevel?: string;
  bundle?: boolean;
  define?: object;
  minify?: boolean;
  platform?: string;
  metafile?: boolean;
  outExtension?: Record<string, string>;
  sourcemap?: boolean | string;
  plugins?: Plugin[];
}

interface Result {
  errors: unknown[];
  metafile?: { inputs: Record<string, { imports: { path: string; external?: boolean }[] }> };
}

type Messages = { text: string }[];

interface Loaded {
  contents?: string;
  loader?: string;
  resolveDir?: string;
  errors?: Messages;
  warnings: Messages;
  watchFiles: string[];
}

interface Asked {
  path: string;
}

export interface PluginBuild {
  initialOptions: BuildOptions;
  esbuild?: Library;
  onStart(callback: () => void): void;
  onLoad(options: { filter: RegExp }, callback: (file: Asked) => Loaded | undefined): void;
  onEnd(callback: (result: Result) => { errors: Messages; warnings: Messages }): void;
}

const IN_COMPONENT = "Move this code into a module that the component imports, or build with Vite.";
const CODE_LOADERS = ["js", "jsx", "ts", "tsx"];

export function setUp(driver: Driver, { initialOptions, esbuild, onStart, onLoad, onEnd }: PluginBuild): void {
  const options = { ...initialOptions };
  driver.cwd = options.absWorkingDir ?? driver.cwd;
  driver.defined = definedNames(options.define);
  driver.resolution = resolutionOf(driver.cwd, options.alias, options.conditions);
  driver.environment = currentEnvironment(environmentOf(options));
  driver.runsOnce = isSingleBuild(esbuild);
  // With no other plugin, the files that esbuild loads are those that the disk has now.
  const isAlone = driver.runsOnce && options.plugins?.map(({ name }) => name).join() === "weftwork";
  const loader = new Loader(driver, options, isAlone);
  if (isAlone) driver.startPass();
  // esbuild's own process is starting now, and the config can be read meanwhile.
  const project = driver.validProject();
  // It lists the files that this plugin was not shown, and the imports that are left out.
  if (!isAlone || !project || mayMissSomething(project)) initialOptions.metafile = true;
  const selection = isAlone ? driver.selection() : undefined;

  onStart(() => {
    if (!isAlone) driver.startPass();
    loader.start();
  });
  const filter = (selection && filterFor(selection)) ?? /\.[cm]?[jt]sx?$/;
  onLoad({ filter }, (file) => driver.during(() => loader.load(file)));
  onEnd((result) => {
    const verdict = result.errors.length > 0 ? [] : driver.during(() => verdictOn(driver, options, result, isAlone));
    const found = [
      ...loader.takeWarnings().map(({ text }): Report => ({ severity: "warning", message: text })),
      ...verdict,
    ];
    driver.endPass();
    if (!options.metafile) result.metafile = undefined;
    // esbuild puts these in its result, but has printed its log by now.
    for (const { severity, message } of found)
      if (options.logLevel !== "silent" && (options.logLevel !== "error" || severity === "error"))
        console.warn(`${severity}: ${message}`);
    const messages = (all: Report[]): Messages => all.map(({ message: text }) => ({ text }));
    return { errors: messages(found.filter(isError)), warnings: messages(found.filter((it) => !isError(it))) };
  });
}

class Loader {
  /** Any answer for a file keeps later plugins from loading it. So what there is to say waits for a file that is woven. */
  private readonly givesWay: (file: string) => boolean;
  private readonly warnings: Messages = [];
  private readonly watched = new Set<string>();
  private unwatched: string[] = [];

  constructor(
    private readonly driver: Driver,
    private readonly options: BuildOptions,
    private readonly isAlone: boolean,
  ) {
    const { plugins = [] } = options;
    const later = plugins.slice(plugins.findIndex(({ name }) => name === "weftwork") + 1);
    this.givesWay = loadingBy(later);
  }

  /** esbuild forgets what it watched for the last build. */
  start(): void {
    this.unwatched = [...this.watched];
  }

  takeWarnings(): Messages {
    return this.warnings.splice(0);
  }

  load({ path: file }: Asked): Loaded | undefined {
    const loader = loaderOf(this.options, file);
    if (!isSourceFile(file) || !CODE_LOADERS.includes(loader) || !path.isAbsolute(file) || !isFile(file))
      return undefined;
    const said = (): Loaded => ({ warnings: this.takeWarnings(), watchFiles: this.unwatched.splice(0) });
    try {
      // Another plugin may have written it since the pass first read it.
      const source = (this.isAlone ? readText(file) : textIfPresent(file)) ?? "";
      const woven = this.driver.weave(file, source, {
        watch: (it) => this.watched.size < this.watched.add(it).size && this.unwatched.push(it),
        warn: (text) => this.warnings.push({ text }),
        imports: this.options.bundle ? "bundled" : (project) => this.importsOf(project, file),
        sourceMap: Boolean(this.options.sourcemap),
        isAsWritten: true,
      });
      const output = woven?.output;
      if (output) {
        // esbuild reads only the last map that a file names.
        const map = output.map && throughInputMap(output.map, file, source);
        return { ...said(), contents: withInlineMap({ ...output, map }), loader, resolveDir: path.dirname(file) };
      }
      return this.warnings.length + this.unwatched.length === 0 || this.givesWay(file) ? undefined : said();
    } catch (error) {
      if (!(error instanceof WeftworkError)) throw error;
      // Thrown instead, it would gain a stack trace, and esbuild would stop watching what can mend it.
      return { ...said(), errors: [{ text: error.message }] };
    }
  }

  /** Without `bundle`, imports stay as they are, so they must name the aspect's output. */
  private importsOf(project: Project, file: string): Record<string, string> {
    const { outExtension } = this.options;
    const toOutput = ([written, source]: [string, string]): string[] => [
      written,
      source.replace(/\.\w+$/, outExtension?.[".js"] ?? ".js"),
    ];
    return Object.fromEntries(Object.entries(importsOfSources(project, file)).map(toOutput));
  }
}

/** Whether the verdict can depend on which files and packages the bundle has. */
function mayMissSomething(project: Project): boolean {
  return project.includedPackages().length > 0 || project.config.advice.some(({ optional }) => !optional);
}

function loaderOf({ loader }: BuildOptions, file: string): string {
  return loader?.[path.extname(file)] ?? path.extname(file).replace(/^\.[cm]?/, "");
}

function verdictOn(driver: Driver, options: BuildOptions, { metafile }: Result, isAlone: boolean): Report[] {
  const inputs = metafile?.inputs ?? {};
  const files = (): string[] => Object.keys(inputs).map((input) => splitId(path.resolve(driver.cwd, input))[0]);
  for (const file of isAlone ? [] : files())
    if (isSourceFile(file) && CODE_LOADERS.includes(loaderOf(options, file)))
      driver.shouldHaveWoven(file, "another plugin loads this file", "List Weftwork's plugin before that one.");
    else if (isComponent(file) && !options.loader?.[path.extname(file)])
      driver.shouldHaveWoven(file, "esbuild shows a component only to the plugin that compiles it", IN_COMPONENT);
  driver.leavesOut(
    Object.values(inputs).flatMap(({ imports }) => imports.flatMap((it) => (it.external ? [it.path] : []))),
  );
  // Without `bundle`, a build may be given one file at a time.
  return driver.verdict({ isWhole: options.bundle === true, sources: () => files().filter(isSourceFile) });
}

/** For a browser, esbuild itself defines NODE_ENV as `production` when it minifies. */
function environmentOf({ define, minify, bundle, platform = "browser" }: BuildOptions): Told | undefined {
  const isImplied = minify && bundle && platform === "browser";
  return definedEnvironment(define, "esbuild's define") ?? (isImplied ? ["production", "esbuild's minify"] : undefined);
}
