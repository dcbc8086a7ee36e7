import { Driver } from "@weftwork/project";
import { setUp, type PluginBuild } from "./set-up.js";
import type { Options } from "../options.js";

/** The first of `plugins` in esbuild's options. */
export default function weftwork(options?: Options): { name: string; setup(build: object): void } {
  const driver = new Driver(options);
  return { name: "weftwork", setup: (host) => setUp(driver, host as PluginBuild) };
}
