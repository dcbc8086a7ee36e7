import type { Options } from "../options.js";
import { unplugin } from "./unplugin.js";

/** For `plugins` in webpack's config. */
export default function weftwork(options?: Options): { apply(compiler: object): void } {
  return unplugin.webpack(options) as { apply(compiler: object): void };
}
