// The entry that Babel loads.
import path from "node:path";
import type { BabelFile, PluginObj, PluginPass } from "@babel/core";
import { loadProject } from "@weftwork/config";
import { WeftworkError, needsFileName } from "@weftwork/engine";
import { weave, type Prepared } from "./weave.js";

/** The part of Babel's plugin object that users' types can see, so that they need no types for Babel. */
interface BabelPlugin {
  name: string;
  visitor: object;
}

/** The options are `{}` to find the config, `{ config: "path" }`, or the config itself. */
export default function weftwork(_api: unknown, options: object = {}): BabelPlugin {
  const plugin: PluginObj & BabelPlugin = {
    name: "weftwork",
    // This runs before any plugin's visitor, so types and decorators are as written wherever the plugin is listed.
    pre(this: PluginPass, file: BabelFile): void {
      const { cwd = process.cwd(), envName: environment = "development" } = file.opts as {
        cwd?: string;
        envName?: string;
      };
      const filename = this.filename ?? path.join(cwd, "unknown.js");
      const { prepared } = options as { prepared?: Prepared };
      const project = prepared?.project ?? loadProject({ options, cwd, filename, environment });
      if (!this.filename && !project.config.includes(project.pathOf(filename))) throw needsFileName();
      if (!file.code && file.ast.program.body.length > 0) {
        throw WeftworkError.at(
          project.pathOf(filename),
          "Babel was given an AST without its source text.",
          "Pass the code to transformFromAst too.",
        );
      }
      const { changed, warnings } = weave({
        project,
        filename,
        source: file.code,
        ast: file.ast,
        imports: prepared?.imports,
      });
      for (const { message } of warnings) console.warn(`warning: ${message}`);
      // Later plugins go by the bindings, as TypeScript's does to drop unused imports.
      if (changed) file.scope.crawl();
    },
    visitor: {},
  };
  return plugin;
}
