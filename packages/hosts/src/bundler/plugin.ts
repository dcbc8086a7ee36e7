// The plugin of the hosts that have Rollup's `transform` hook, or get it from unplugin.
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import { isWeavable, remember } from "@weftwork/files";
import type { Driver, Output } from "@weftwork/project";
import type { Adapter, TransformContext } from "./adapter.js";
import { filterFor } from "./filter.js";
import { SOURCE_ID, splitId } from "./ids.js";

export function pluginFor(driver: Driver, adapter: Adapter): { name: string } {
  function handler(this: TransformContext, source: string, id: string): Output | undefined {
    const [file, query] = splitId(id);
    if (!path.isAbsolute(file) || !isWeavable(file) || adapter.skips?.(file, query, this)) return;
    try {
      const woven = driver.weave(file, source, {
        imports: "bundled",
        watch: (dependency) => {
          // A watcher needs it for each file, to know which to weave again.
          const add = (): void => this.addWatchFile(dependency);
          if (this.meta?.watchMode === false) remember(adapter, dependency, add);
          else add();
          adapter.depend?.(file, dependency);
        },
        warn: (message) => this.warn(message),
        isModule: () => adapter.isModule?.(file, source) === true,
      });
      if (woven?.output) adapter.afterWeaving?.(source, this);
      return woven?.output;
    } catch (error) {
      if (!(error instanceof WeftworkError)) throw error;
      // Thrown instead, it would gain a stack trace.
      return void this.error(Object.assign(error, { stack: "" }));
    }
  }
  const filter = {
    // A host reads this for each build, once it has read the options.
    get id(): RegExp {
      if (!driver.runsOnce || !adapter.isAlone?.()) return SOURCE_ID;
      driver.joinPass();
      const selection = driver.selection();
      return (selection && filterFor(selection)) ?? SOURCE_ID;
    },
  };
  const hooks = { enforce: "pre", transform: { order: "pre", filter, handler }, ...adapter.hooks };
  return { name: "weftwork", ...hooks };
}
