// A Jest transformer around another. Babel and SWC get their plugins, and any other gets woven source.
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import path from "node:path";
import { isSourceFile, readIfPresent } from "@weftwork/config";
import { parseConfig } from "@weftwork/engine";
import { importsOfSources, swcPlugin, withInlineMap, type SwcExperimental } from "@weftwork/transform";
import { Build } from "../build.js";
import { cacheKey } from "../cache-key.js";
import type { Options } from "../options.js";

export interface TransformerOptions {
  transformer: string;
  transformerOptions: object;
  options: Options;
}

interface Context {
  config: { rootDir: string };
  configString: string;
  instrument: boolean;
}

interface Transformer {
  canInstrument?: boolean;
  createTransformer?(options: object): Transformer;
  getCacheKey?(source: string, file: string, context: Context): string;
  process(source: string, file: string, context: Context): unknown;
}

interface SwcOptions {
  jsc?: { experimental?: SwcExperimental };
}

function createTransformer({ transformer: name, transformerOptions, options }: TransformerOptions): Transformer {
  const build = new Build(options);
  const create = factoryOf(name);
  const plain = create(transformerOptions);

  const process = (source: string, file: string, context: Context): unknown => {
    build.cwd = context.config.rootDir;
    const project = isSourceFile(file) ? build.project(file, source) : undefined;
    const isSwc = /@swc[\\/]jest/.test(name);
    if (!project || !(isSwc || project.config.interest(project.pathOf(file), source)))
      return plain.process(source, file, context);
    const prepared = { project, imports: importsOfSources(project, file) };

    if (isSwc) {
      const settings = withSwcPlugin(transformerOptions, swcPlugin({ ...prepared, file, source }));
      return create(settings).process(source, file, context);
    }
    if (name.includes("babel-jest")) {
      const { plugins = [] } = transformerOptions as { plugins?: unknown[] };
      // As the same plugin, this takes the place of one in the project's Babel config.
      const own = [createRequire(import.meta.url).resolve("weftwork/babel"), { prepared }];
      const others = plugins.filter((plugin) => [plugin].flat()[0] !== "weftwork/babel");
      return create({ ...transformerOptions, plugins: [own, ...others] }).process(source, file, context);
    }
    const woven = build.weave(file, source, { watch() {}, warn: (message) => console.warn(`warning: ${message}`) });
    return plain.process(woven ? withInlineMap(woven, file) : source, file, context);
  };

  return {
    canInstrument: plain.canInstrument,
    getCacheKey(source, file, context) {
      build.cwd = context.config.rootDir;
      const own = plain.getCacheKey?.(source, file, context) ?? [
        source,
        file,
        context.configString,
        context.instrument,
      ];
      return createHash("sha256")
        .update(JSON.stringify([own, cacheKey(build, file, source)]))
        .digest("hex");
    },
    process,
  };
}

/** Jest brings babel-jest with it, where the project cannot always see it. */
function factoryOf(name: string): (options: object) => Transformer {
  const here = createRequire(path.resolve("package.json"));
  const paths = [process.cwd(), ...Object.keys(here.cache).filter((file) => /[\\/]jest-config[\\/]/.test(file))];
  const loaded = here(here.resolve(name.replace("<rootDir>", process.cwd()), { paths })) as { default?: Transformer };
  const module = loaded.default ?? (loaded as Transformer);
  return (options) => module.createTransformer?.(options) ?? module;
}

/** With no options, @swc/jest reads `.swcrc`. Weftwork's own entry there gives way to the prepared one. */
function withSwcPlugin(given: object, ours: SwcExperimental): SwcOptions {
  const swcrc = Object.keys(given).length === 0 ? readIfPresent(path.resolve(".swcrc")) : undefined;
  const settings = structuredClone(swcrc ? parseConfig(".swcrc", swcrc).value : given) as SwcOptions;
  const theirs = settings.jsc?.experimental;
  const others = theirs?.plugins?.filter(([plugin]) => plugin !== "weftwork/swc") ?? [];
  const plugins = [...(ours.plugins ?? []), ...others];
  return { ...settings, jsc: { ...settings.jsc, experimental: { ...theirs, ...ours, plugins } } };
}

export default { createTransformer };
