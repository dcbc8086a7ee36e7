import { createRequire } from "node:module";
import type * as Babel from "@babel/core";
import type { Prepared, Woven } from "@weftwork/babel-plugin";
import { WeftworkError } from "@weftwork/engine";
import { nodesOfSource } from "@weftwork/syntax";
import { exportsAsUnderTsc } from "./commonjs/for-babel.js";
import { jsxOptions, type Dialect } from "./dialect.js";
import type { Job } from "./job.js";
import type { SourceMap, WovenFile } from "@weftwork/project";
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

/** Leaves the types and decorators in. */
export function weaveWithBabel(job: Job, { jsx, hasParameterDecorators }: Dialect): WovenFile {
  if (!job.project.interest(job.filename, job.source)) return { advised: [], annotated: [], warnings: [] };
  const plugins: Babel.ParserOptions["plugins"] = [
    "typescript",
    ...(jsx ? (["jsx"] as const) : []),
    hasParameterDecorators ? "decorators-legacy" : "decorators",
    "decoratorAutoAccessors",
    "deferredImportEvaluation",
    "explicitResourceManagement",
  ];
  const parserOpts = { plugins, allowReturnOutsideFunction: job.format === "commonjs", allowUndeclaredExports: true };
  const { changed, output, ...woven } = run(job, { sourceType: "module", parserOpts });
  return changed ? { ...woven, output } : woven;
}

export function transformWithBabel(job: Job, dialect: Dialect): Required<WovenFile> {
  const { filename, source, format, imports } = job;
  const { options, decorators, converts } = dialect;
  const needsMetadata = decorators === "legacy" && (options.emitDecoratorMetadata || dialect.hasParameterDecorators);
  const typescript = {
    allowDeclareFields: dialect.definesFields || declaresFields(filename, source),
    onlyRemoveTypeImports: options.verbatimModuleSyntax,
    rewriteImportExtensions: imports !== undefined,
  };
  return run(job, {
    sourceType: format === "module" || converts ? "module" : "script",
    parserOpts: { allowReturnOutsideFunction: format === "commonjs" },
    assumptions: { setPublicClassFields: !dialect.definesFields },
    plugins: needsMetadata
      ? [use("babel-plugin-transform-typescript-metadata"), typeMetadata(options.emitDecoratorMetadata === true)]
      : [],
    // Presets run from last to first, and TypeScript must see class fields before they are compiled.
    presets: [
      item("preset", [decorators, dialect.definesFields, converts], () => ({
        plugins: [
          ...classPlugins(dialect),
          ...(converts ? [exportsAsUnderTsc, use("@babel/plugin-transform-modules-commonjs")] : []),
        ],
      })),
      ...(dialect.jsx ? [use("@babel/preset-react", { ...jsxOptions(dialect), pure: filename.endsWith("x") })] : []),
      ...(dialect.typescript ? [use("@babel/preset-typescript", typescript)] : []),
    ],
  });
}

function run(job: Job, options: Babel.TransformOptions): Woven & Required<WovenFile> {
  const { filename, source, project, settings, imports, watch, onNeed } = job;
  let woven: Woven = { changed: false, advised: [], annotated: [], warnings: [] };
  const prepared: Prepared = { project, imports: imports ?? {}, watch, onNeed, report: (outcome) => (woven = outcome) };
  try {
    const result = babel().transformSync(source, {
      filename,
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      highlightCode: false,
      compact: false,
      sourceMaps: settings.sourceMaps,
      ...options,
      plugins: [[load("weftwork/babel") as Babel.PluginTarget, { prepared }], ...(options.plugins ?? [])],
    });
    return { ...woven, output: { code: result?.code ?? "", map: (result?.map as SourceMap | null) ?? undefined } };
  } catch (error) {
    // Babel puts the absolute path before every message.
    if (error instanceof WeftworkError) throw WeftworkError.of(error.diagnostics);
    if (!(error instanceof SyntaxError)) throw error;
    const name = project.pathOf(filename);
    throw WeftworkError.fromCompiler(name, `${name}: ${error.message.replace(`${filename}: `, "")}`);
  }
}

function declaresFields(filename: string, source: string): boolean {
  const nodes = source.includes("declare") ? nodesOfSource(filename, source) : [];
  return nodes.some((node) => node.type === "ClassProperty" && node.declare);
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
