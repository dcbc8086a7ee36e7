import { Build } from "../build.js";
import { setUp, type PluginBuild } from "./set-up.js";
import type { Options } from "../options.js";

/** The first of `plugins` in esbuild's options. */
export default function weftwork(options?: Options): { name: string; setup(build: object): void } {
  const build = new Build(options);
  return { name: "weftwork", setup: (host) => setUp(build, host as PluginBuild) };
}
