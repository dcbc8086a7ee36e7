import type { Config } from "@weftwork/api";

/** `{}` to find the config, `{ config: "path" }`, or the config itself. */
export type Options = { config?: string } | Config;

/** `options` are the plugin's. The host takes `stamp` into its cache key, which is all that it is for. */
export interface LoaderOptions {
  options?: Options;
  stamp?: string;
}
