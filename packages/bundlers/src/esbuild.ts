import type { Options } from "./options.js";
import { unplugin } from "./unplugin/factory.js";

/** The first of `plugins` in esbuild's options. */
export default function weftwork(options?: Options): { name: string; setup(build: object): void } {
  return unplugin.esbuild(options) as { name: string; setup(build: object): void };
}
