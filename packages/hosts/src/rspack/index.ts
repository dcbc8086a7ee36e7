import type { Options } from "../options.js";
import { unplugin } from "../webpack/unplugin.js";

/** For `plugins` in Rspack's config. */
export default function weftwork(options?: Options): { apply(compiler: object): void } {
  return unplugin.rspack(options) as { apply(compiler: object): void };
}
