// webpack and Rspack run a transform as a loader, which unplugin provides.
import { createUnplugin } from "unplugin";
import { Driver } from "@weftwork/project";
import type { Options } from "../options.js";
import { forWebpack } from "./adapter.js";
import { pluginFor } from "../bundler/plugin.js";

export const unplugin = createUnplugin<Options | undefined, false>((options) => {
  const driver = new Driver(options);
  return pluginFor(driver, forWebpack(driver));
});
