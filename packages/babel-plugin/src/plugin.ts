// The entry that Babel loads.
import path from "node:path";
import type { BabelFile, PluginObj, PluginPass } from "@babel/core";
import { loadProject } from "@weftwork/config";
import { WeftworkError, needsFileName } from "@weftwork/engine";
import { reportDependencies, stampForJest, type HostApi } from "./host-caches.js";
import { weave, type Prepared } from "./weave.js";

/** The part of Babel's plugin object that users' types can see, so that they need no types for Babel. */
interface BabelPlugin {
  name: string;
  visitor: object;
}

/** The options are `{}` to find the config, `{ config: "path" }`, or the config itself. */
export default function weftwork(api: unknown, options: object = {}): BabelPlugin {
  const watch = reportDependencies(api as HostApi | undefined);
  const plugin: PluginObj & BabelPlugin = {
    name: "weftwork",
    // This runs before any plugin's visitor, so types and decorators are as written wherever the plugin is listed.
    pre(this: PluginPass, file: BabelFile): void {
      const { cwd = process.cwd(), envName: environment = "development" } = file.opts as {
        cwd?: string;
        envName?: string;
      };
      const [filename, source] = [this.filename ?? path.join(cwd, "unknown.js"), file.code];
      const { prepared = { project: loadProject({ options, cwd, filename, source, environment, watch }), watch } } =
        options as { prepared?: Prepared };
      const { config } = prepared.project;
      const place = prepared.project.pathOf(filename);
      if (!this.filename && !config.includes(place)) throw needsFileName();
      if (!source && file.ast.program.body.length > 0) {
        throw WeftworkError.at(
          place,
          "Babel was given an AST without its source text.",
          "Pass the code to transformFromAst too.",
        );
      }
      const kinds = config.interest(place, source);
      if (!kinds) return;
      const { changed, warnings } = weave({ ...prepared, filename, source }, file.ast, kinds);
      for (const { message } of warnings) console.warn(`warning: ${message}`);
      // Later plugins go by the bindings, as TypeScript's does to drop unused imports.
      if (changed) file.scope.crawl();
    },
    visitor: {},
  };
  return plugin;
}

Object.defineProperty(weftwork, "toJSON", { value: stampForJest });
