import { createRequire } from "node:module";
import type * as Babel from "@babel/core";
import type { Prepared } from "@weftwork/babel-plugin";
import { WeftworkError } from "@weftwork/engine";
import { jsxOptions, type Dialect } from "./dialect.js";
import type { Job } from "./job.js";
import type { Output, SourceMap } from "@weftwork/project";
import { typeMetadata } from "./type-metadata.js";

/** Only what a file needs is loaded. */
const load = createRequire(import.meta.url);
const babel = (): typeof Babel => load("@babel/core") as typeof Babel;

/** Babel makes a plugin anew for each file, unless it is given the same item. */
const items = new Map<string, Babel.ConfigItem>();

function item(
  type: "plugin" | "preset",
  key: unknown,
  make: () => Babel.PluginTarget | [Babel.PluginTarget, object],
): Babel.ConfigItem {
  const text = JSON.stringify(key);
  const known = items.get(text) ?? babel().createConfigItem(make(), { type });
  items.set(text, known);
  return known;
}

function use(name: string, options: object = {}): Babel.ConfigItem {
  return item(name.includes("/preset-") ? "preset" : "plugin", [name, options], () => [load.resolve(name), options]);
}

/** Leaves the types and decorators in. It gives nothing where the file stays as it is. */
export function weaveWithBabel(job: Job, { jsx, hasParameterDecorators }: Dialect): Output | undefined {
  let isChanged = false;
  const report: Prepared["report"] = (woven) => {
    isChanged = woven.changed;
    if (job.report) job.report(woven);
    else for (const { message } of woven.warnings) console.warn(`warning: ${message}`);
  };
  if (!job.project.interest(job.file, job.source)) return undefined;
  const plugins: Babel.ParserOptions["plugins"] = [
    "typescript",
    ...(jsx ? (["jsx"] as const) : []),
    hasParameterDecorators ? "decorators-legacy" : "decorators",
    "decoratorAutoAccessors",
    "deferredImportEvaluation",
    "explicitResourceManagement",
  ];
  const parserOpts = { plugins, allowReturnOutsideFunction: job.format === "commonjs", allowUndeclaredExports: true };
  const output = run(job, report, { sourceType: "module", parserOpts });
  return isChanged ? output : undefined;
}

export function transformWithBabel(job: Job, dialect: Dialect): Output {
  const { file, source, format, imports } = job;
  const { options, decorators, converts } = dialect;
  const needsMetadata = decorators === "legacy" && (options.emitDecoratorMetadata || dialect.hasParameterDecorators);
  const typescript = {
    allowDeclareFields: dialect.definesFields || source.includes("declare "),
    onlyRemoveTypeImports: options.verbatimModuleSyntax,
    rewriteImportExtensions: imports !== undefined,
  };
  return run(job, job.report, {
    sourceType: format === "module" || converts ? "module" : "script",
    parserOpts: { allowReturnOutsideFunction: format === "commonjs" },
    assumptions: { setPublicClassFields: !dialect.definesFields },
    plugins: needsMetadata
      ? [use("babel-plugin-transform-typescript-metadata"), typeMetadata(options.emitDecoratorMetadata === true)]
      : [],
    // Presets run from last to first, and TypeScript must see class fields before they are compiled.
    presets: [
      item("preset", [decorators, dialect.definesFields, converts], () => ({
        plugins: [...classPlugins(dialect), ...(converts ? [use("@babel/plugin-transform-modules-commonjs")] : [])],
      })),
      ...(dialect.jsx ? [use("@babel/preset-react", { ...jsxOptions(dialect), pure: file.endsWith("x") })] : []),
      ...(dialect.typescript ? [use("@babel/preset-typescript", typescript)] : []),
    ],
  });
}

function run(job: Job, report: Prepared["report"], options: Babel.TransformOptions): Output {
  const { file, source, project, settings, imports, watch, onNeed } = job;
  const prepared: Prepared = { project, imports: imports ?? {}, watch, onNeed, report };
  try {
    const result = babel().transformSync(source, {
      filename: file,
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      highlightCode: false,
      compact: false,
      sourceMaps: settings.sourceMaps,
      ...options,
      plugins: [[load("weftwork/babel") as Babel.PluginTarget, { prepared }], ...(options.plugins ?? [])],
    });
    return { code: result?.code ?? "", map: (result?.map as SourceMap | null) ?? undefined };
  } catch (error) {
    // Babel puts the absolute path before every message.
    const message = (error as Error).message.replace(`${file}: `, "");
    if (error instanceof WeftworkError) throw new WeftworkError(message);
    throw error instanceof SyntaxError ? new WeftworkError(`${project.pathOf(file)}: ${message}`) : error;
  }
}

function classPlugins({ decorators, definesFields }: Dialect): Babel.PluginItem[] {
  // Legacy decorators work on fields only once those are compiled.
  const fields =
    decorators === "legacy" || !definesFields ? ["class-static-block", "class-properties", "private-methods"] : [];
  return [
    ...(decorators === "none"
      ? []
      : [use("@babel/plugin-proposal-decorators", { version: decorators === "legacy" ? "legacy" : "2023-11" })]),
    ...fields.map((name) => use(`@babel/plugin-transform-${name}`)),
  ];
}
