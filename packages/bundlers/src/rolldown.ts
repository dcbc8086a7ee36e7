import type { Options } from "./options.js";
import { unplugin } from "./unplugin/factory.js";

/** For `plugins` in Rolldown's config. */
export default function weftwork(options?: Options): { name: string } {
  return unplugin.rolldown(options) as { name: string };
}
