import type { Options } from "./options.js";
import { unplugin } from "./unplugin/factory.js";

/** For `plugins` in the config of Vite or Vitest. */
export default function weftwork(options?: Options): { name: string } {
  return unplugin.vite(options) as { name: string };
}
