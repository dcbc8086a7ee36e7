// Puts Weftwork between Jest and its transformers, whose caches would otherwise hide an edit of the config.
import path from "node:path";
import { fileURLToPath } from "node:url";
import { WeftworkError } from "@weftwork/engine";
import type { TransformerOptions } from "./jest/transformer.js";
import type { Options } from "./options.js";

/** The parts of Jest's config that are changed. */
interface JestConfig {
  preset?: string;
  transform?: Record<string, string | [string, object]>;
  dependencyExtractor?: string;
  projects?: (string | JestConfig)[];
}

const JEST_DEFAULT = { "\\.[jt]sx?$": "babel-jest" };

/** Wraps Jest's config: `export default withWeftwork(jestConfig)`. */
export function withWeftwork<Config extends object = object>(config?: Config, options: Options = {}): Config {
  if (typeof config !== "function") return extend(config ?? {}, options) as Config;
  const given = config as () => JestConfig | Promise<JestConfig>;
  return (async () => extend(await given(), options)) as Config;
}

function extend(config: JestConfig, options: Options): JestConfig {
  if (config.preset && !config.transform) {
    throw WeftworkError.at(
      "Jest's config",
      `The transformer comes from the preset ${config.preset}, where Weftwork cannot reach it.`,
      'Name it under "transform" as well.',
    );
  }
  const beside = (name: string): string => path.join(path.dirname(fileURLToPath(import.meta.url)), name);
  const wrap = ([pattern, entry]: [string, string | [string, object]]): [string, [string, TransformerOptions]] => {
    const [transformer, transformerOptions = {}] = typeof entry === "string" ? [entry] : entry;
    return [pattern, [beside("jest-transformer.cjs"), { transformer, transformerOptions, options }]];
  };
  return {
    dependencyExtractor: beside("jest-dependencies.cjs"),
    ...config,
    ...(config.projects && {
      projects: config.projects.map((it) => (typeof it === "string" ? it : extend(it, options))),
    }),
    transform: Object.fromEntries(Object.entries(config.transform ?? JEST_DEFAULT).map(wrap)),
  };
}
