import { Build } from "../build.js";
import { setUp, type PluginBuilder } from "./set-up.js";
import type { Options } from "../options.js";

/** The first of `plugins` in the options of `Bun.build`. */
export default function weftwork(options?: Options): { name: string; setup(builder: object): void } {
  const build = new Build(options);
  return { name: "weftwork", setup: (builder) => setUp(build, builder as PluginBuilder) };
}

// `[serve.static]` in bunfig.toml takes this function itself for the plugin.
Object.assign(weftwork, { setup: (builder: object) => weftwork().setup(builder) });
