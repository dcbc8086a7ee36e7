import path from "node:path";
import { currentEnvironment, definedEnvironment, isSourceFile, type Project, type Told } from "@weftwork/config";
import { isError, type Diagnostic } from "@weftwork/engine";
import { importsOfSources } from "@weftwork/transform";
import type { Build } from "../build.js";
import type { Adapter } from "./adapter.js";
import { splitId } from "./ids.js";

interface BuildOptions {
  absWorkingDir?: string;
  loader?: Record<string, string>;
  logLevel?: string;
  bundle?: boolean;
  define?: object;
  minify?: boolean;
  platform?: string;
  metafile?: boolean;
  outExtension?: Record<string, string>;
}

interface Result {
  errors: unknown[];
  metafile?: { inputs: Record<string, { imports: { path: string; external?: boolean }[] }> };
}

type Messages = { text: string }[];

interface PluginBuild {
  initialOptions: BuildOptions;
  onEnd(callback: (result: Result) => { errors: Messages; warnings: Messages }): void;
}

const CODE_LOADERS = ["js", "jsx", "ts", "tsx"];

export function forEsbuild(build: Build): Adapter {
  let options: BuildOptions = {};
  const loaderOf = (file: string): string =>
    options.loader?.[path.extname(file)] ?? path.extname(file).replace(/^\.[cm]?/, "");
  const skips = (file: string): boolean => !CODE_LOADERS.includes(loaderOf(file));

  const verdictOn = ({ inputs = {} }: Partial<NonNullable<Result["metafile"]>> = {}): Diagnostic[] => {
    for (const [file] of Object.keys(inputs).map((input) => splitId(path.resolve(build.cwd, input))))
      if (isSourceFile(file) && !skips(file))
        build.shouldHaveWoven(file, "another plugin loads this file", "List Weftwork's plugin before that one.");
    build.leavesOut(
      Object.values(inputs).flatMap(({ imports }) => imports.flatMap((it) => (it.external ? [it.path] : []))),
    );
    // Without `bundle`, a build may be given one file at a time.
    return build.verdict({ isWhole: options.bundle === true });
  };

  const setup = ({ initialOptions, onEnd }: PluginBuild): void => {
    options = { ...initialOptions };
    build.cwd = options.absWorkingDir ?? build.cwd;
    build.environment = currentEnvironment(environmentOf(options));
    // It lists the files of the build, also those that this plugin was not shown.
    initialOptions.metafile = true;
    onEnd((result) => {
      const found = result.errors.length > 0 ? [] : verdictOn(result.metafile);
      if (!options.metafile) result.metafile = undefined;
      // esbuild puts these in its result, but has printed its log by now.
      for (const { severity, message } of found)
        if (options.logLevel !== "silent" && (options.logLevel !== "error" || severity === "error"))
          console.warn(`${severity}: ${message}`);
      const messages = (all: Diagnostic[]): Messages => all.map(({ message: text }) => ({ text }));
      return { errors: messages(found.filter(isError)), warnings: messages(found.filter((it) => !isError(it))) };
    });
  };

  /** Without `bundle`, imports stay as they are, so they must name the aspect's output. */
  const imports = (project: Project, file: string): Record<string, string> | undefined => {
    const toOutput = ([written, source]: [string, string]): string[] => [
      written,
      source.replace(/\.\w+$/, options.outExtension?.[".js"] ?? ".js"),
    ];
    return options.bundle
      ? undefined
      : Object.fromEntries(Object.entries(importsOfSources(project, file)).map(toOutput));
  };

  const esbuild = {
    setup,
    onLoadFilter: /\.[cm]?[jt]sx?$/,
    loader: (_: string, id: string) => loaderOf(splitId(id)[0]),
  };
  return { hooks: { esbuild }, skips, imports };
}

/** For a browser, esbuild itself defines NODE_ENV as `production` when it minifies. */
function environmentOf({ define, minify, bundle, platform = "browser" }: BuildOptions): Told | undefined {
  const isImplied = minify && bundle && platform === "browser";
  return definedEnvironment(define, "esbuild's define") ?? (isImplied ? ["production", "esbuild's minify"] : undefined);
}
