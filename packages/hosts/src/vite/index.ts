import { Build } from "../build.js";
import { forVite } from "./adapter.js";
import { pluginFor } from "../bundler/plugin.js";
import type { Options } from "../options.js";

/** For `plugins` in the config of Vite or Vitest. */
export default function weftwork(options?: Options): { name: string } {
  const build = new Build(options);
  return pluginFor(
    build,
    forVite(build, () => weftwork(options)),
  );
}
