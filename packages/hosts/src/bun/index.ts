import { Driver } from "@weftwork/project";
import { setUp, type PluginBuilder } from "./set-up.js";
import type { Options } from "../options.js";

/** The first of `plugins` in the options of `Bun.build`. */
export default function weftwork(options?: Options): { name: string; setup(builder: object): void } {
  const driver = new Driver(options);
  return { name: "weftwork", setup: (builder) => setUp(driver, builder as PluginBuilder) };
}

// `[serve.static]` in bunfig.toml takes this function itself for the plugin.
Object.assign(weftwork, { setup: (builder: object) => weftwork().setup(builder) });
