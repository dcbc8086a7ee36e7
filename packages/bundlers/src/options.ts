import type { Config } from "@weftwork/api";

/** `{}` to find the config, `{ config: "path" }`, or the config itself. */
export type Options = { config?: string } | Config;
