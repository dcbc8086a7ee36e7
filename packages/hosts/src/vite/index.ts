import { Driver } from "@weftwork/project";
import { forVite } from "./adapter.js";
import { pluginFor } from "../bundler/plugin.js";
import type { Options } from "../options.js";

/** For `plugins` in the config of Vite or Vitest. */
export default function weftwork(options?: Options): { name: string } {
  const driver = new Driver(options);
  return pluginFor(
    driver,
    forVite(driver, () => weftwork(options)),
  );
}
