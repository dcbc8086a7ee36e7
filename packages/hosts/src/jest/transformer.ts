// A Jest transformer around another. Babel gets its plugin, and any other gets woven source.
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import path from "node:path";
import { parseConfig } from "@weftwork/engine";
import { isComponent, isWeavable, readIfPresent } from "@weftwork/files";
import { Driver, withInlineMap } from "@weftwork/project";
import type { Options } from "../options.js";

export interface TransformerOptions {
  /** There is none for JavaScript that Jest runs as it is. */
  transformer?: string;
  transformerOptions: object;
  options: Options;
}

interface Context {
  config: { rootDir: string; moduleNameMapper?: [find: string, replacement: string | string[]][] };
  configString: string;
  instrument: boolean;
  transformerConfig?: object;
}

interface Transformer {
  canInstrument?: boolean;
  createTransformer?(options: object): Transformer;
  getCacheKey?(source: string, file: string, context: Context): string;
  process(source: string, file: string, context: Context): unknown;
  processAsync?: Transformer["process"];
}

interface SwcOptions {
  swcrc?: boolean;
  configFile?: string | boolean;
  jsc?: { experimental?: { plugins?: [name: string, options: object][] } };
}

const AS_IT_IS: Transformer = { process: (code) => ({ code }) };

function createTransformer({ transformer: name = "", transformerOptions, options }: TransformerOptions): Transformer {
  const driver = new Driver(options);
  // It is given the source after the woven text. It then reports the source's errors, and other files see the source's types.
  const checksTypes = /ts-jest|jest-preset-angular/.test(name);
  const isSwc = /@swc[\\/]jest/.test(name);
  // Its path may start at `rootDir`, which comes only with the first file.
  let loaded: [create: (options: object) => Transformer, plain: Transformer] | undefined;
  let forWoven: Transformer | undefined;
  const enter = (context: Context): [...NonNullable<typeof loaded>, Context] => {
    driver.cwd = context.config.rootDir;
    // A mapper's replacement takes the place of the whole specifier.
    driver.resolution ??= {
      aliases: (context.config.moduleNameMapper ?? []).flatMap(([find, targets]) =>
        [targets].flat().map((to): [RegExp, string] => [new RegExp(`^.*?(?:${find}).*$`), to]),
      ),
    };
    const create = loaded?.[0] ?? (name ? factoryOf(name, driver.cwd) : () => AS_IT_IS);
    loaded ??= [create, create(isSwc ? withoutSwcPlugin(transformerOptions) : transformerOptions)];
    return [...loaded, { ...context, transformerConfig: transformerOptions }];
  };

  /** The transformer for the file, and the text to give it. */
  const prepare = (source: string, file: string, given: Context): [Transformer, string, Context] => {
    const [create, plain, context] = enter(given);
    if (!isWeavable(file)) return [plain, source, context];
    const host = { imports: "sources", sourceMap: !isComponent(file) } as const;
    if (!name.includes("babel-jest")) {
      const output = driver.weave(file, source, host)?.output;
      if (!output) return [plain, source, context];
      // The lines of a woven file are known only by its map, whatever the project says of such maps.
      if (isSwc) forWoven ??= create({ ...withoutSwcPlugin(transformerOptions), inputSourceMap: true });
      return [forWoven ?? plain, withInlineMap(output, file), context];
    }
    const input = driver.prepare(file, source, host);
    if (!input?.project.interest(file, source)) return [plain, source, context];
    const { plugins = [] } = transformerOptions as { plugins?: unknown[] };
    const prepared = { project: input.project, imports: input.imports };
    // As the same plugin, this takes the place of one in the project's Babel config.
    const own = [createRequire(import.meta.url).resolve("weftwork/babel"), { prepared }];
    const others = plugins.filter((plugin) => [plugin].flat()[0] !== "weftwork/babel");
    return [create({ ...transformerOptions, plugins: [own, ...others] }), source, context];
  };

  return {
    get canInstrument() {
      return loaded?.[1].canInstrument;
    },
    getCacheKey(source, file, given) {
      const [, plain, context] = enter(given);
      const own = plain.getCacheKey?.(source, file, context) ?? [
        source,
        file,
        context.configString,
        context.instrument,
      ];
      return createHash("sha256")
        .update(JSON.stringify([own, driver.cacheKey(file, source)]))
        .digest("hex");
    },
    process(source, file, given) {
      const [transformer, text, context] = prepare(source, file, given);
      const result = transformer.process(text, file, context);
      if (checksTypes && text !== source) transformer.process(source, file, context);
      return result;
    },
    async processAsync(source, file, given) {
      const [transformer, text, context] = prepare(source, file, given);
      const process = (transformer.processAsync ?? transformer.process).bind(transformer);
      // The second call starts at once, so that no other file is checked in between.
      const results = [text, ...(checksTypes && text !== source ? [source] : [])].map((it) =>
        process(it, file, context),
      );
      return (await Promise.all(results))[0];
    },
  };
}

/** Jest brings babel-jest with it, where the project cannot always see it. */
function factoryOf(name: string, rootDir: string): (options: object) => Transformer {
  const here = createRequire(path.join(rootDir, "package.json"));
  const jest = Object.keys(here.cache).filter((file) => /[\\/]jest-config[\\/]/.test(file));
  const file = here.resolve(name.replace("<rootDir>", rootDir), { paths: [rootDir, process.cwd(), ...jest] });
  const loaded = here(file) as { default?: Transformer };
  const module = loaded.default ?? (loaded as Transformer);
  return (options) => module.createTransformer?.(options) ?? module;
}

/** SWC would compile the plugin for seconds, only to find each file woven. With no options, @swc/jest reads `.swcrc`. */
function withoutSwcPlugin(given: SwcOptions): SwcOptions {
  const text = given.swcrc === false || given.configFile ? undefined : readIfPresent(path.resolve(".swcrc"));
  const swcrc = (text ? parseConfig(".swcrc", text).value : {}) as SwcOptions;
  const settings = Object.keys(given).length === 0 && !Array.isArray(swcrc) ? swcrc : given;
  const listed = settings.jsc?.experimental?.plugins ?? swcrc.jsc?.experimental?.plugins ?? [];
  // Even an empty list takes the place of that in a `.swcrc`.
  const plugins = listed.filter(([plugin]) => plugin !== "weftwork/swc");
  // For any list, SWC would leave a `.swc` folder in the project.
  const cache = plugins.length === 0 && { cacheRoot: "node_modules/.cache/swc" };
  return { ...settings, jsc: { ...settings.jsc, experimental: { ...cache, ...settings.jsc?.experimental, plugins } } };
}

export default { createTransformer };
