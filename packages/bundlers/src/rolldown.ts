import { Build } from "./build.js";
import { forRolldown } from "./hosts/for-rollup.js";
import { pluginFor } from "./hosts/plugin.js";
import type { Options } from "./options.js";

/** For `plugins` in Rolldown's config. */
export default function weftwork(options?: Options): { name: string } {
  const build = new Build(options);
  return pluginFor(build, forRolldown(build));
}
