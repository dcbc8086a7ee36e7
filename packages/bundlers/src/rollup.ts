import type { Options } from "./options.js";
import { unplugin } from "./unplugin/factory.js";

/** For `plugins` in Rollup's config. */
export default function weftwork(options?: Options): { name: string } {
  return unplugin.rollup(options) as { name: string };
}
