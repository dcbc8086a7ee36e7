// The entry that Babel loads.
import path from "node:path";
import type { BabelFile, PluginObj, PluginPass } from "@babel/core";
import { loadProject, type Project } from "@weftwork/config";
import { WeftworkError, needsFileName, type Diagnostic } from "@weftwork/engine";
import { Snapshot } from "@weftwork/files";
import { importsOfSources } from "@weftwork/project";
import { babelEnvironment } from "./environment.js";
import { reportDependencies, stampForJest, stampForRegister, type HostApi } from "./host-caches.js";
import { isMetro, placeFunctions } from "./metro.js";
import { weave, type Prepared, type Woven } from "./weave.js";

/** The part of Babel's plugin object that users' types can see, so that they need no types for Babel. */
interface BabelPlugin {
  name: string;
  visitor: object;
}

const warnedOf = new WeakSet<Project>();

/** The options are `{}` to find the config, `{ config: "path" }`, or the config itself. */
export default function weftwork(api: unknown, options: object = {}): BabelPlugin {
  const watch = reportDependencies(api as HostApi | undefined);
  const isForMetro = isMetro(api as HostApi | undefined);
  // This runs before any plugin's visitor, so types and decorators are as written wherever the plugin is listed.
  function pre(this: PluginPass, file: BabelFile): void {
    new Snapshot().during(() => weaveFile.call(this, file));
  }
  function weaveFile(this: PluginPass, file: BabelFile): void {
    const { cwd = process.cwd(), envName } = file.opts as { cwd?: string; envName?: string };
    const [filename, source] = [this.filename ?? path.join(cwd, "unknown.js"), file.code];
    const own = (): Prepared => {
      const project = loadProject({ options, cwd, filename, source, environment: babelEnvironment(envName), watch });
      if (!warnedOf.has(project)) project.warnings().forEach(warn);
      warnedOf.add(project);
      // Metro does not find `timing.ts` for `timing.js`.
      return { project, watch, imports: isForMetro ? importsOfSources(project, filename) : undefined };
    };
    const { prepared = own() } = options as { prepared?: Prepared };
    const { project, report = ({ warnings }: Woven): void => warnings.forEach(warn) } = prepared;
    if (!this.filename && !project.includes(filename)) throw needsFileName();
    if (!source && file.ast.program.body.length > 0) {
      throw WeftworkError.at(
        project.pathOf(filename),
        "Babel was given an AST without its source text.",
        "Pass the code to transformFromAst too.",
      );
    }
    const interest = project.interest(filename, source);
    if (!interest) return;
    const woven = weave({ ...prepared, filename, source }, file.ast, interest);
    report(woven);
    if (woven.changed && isForMetro) placeFunctions(file.ast.program);
    // Later plugins go by the bindings, as TypeScript's does to drop unused imports.
    if (woven.changed) file.scope.crawl();
  }
  Object.defineProperty(pre, "toJSON", { value: () => stampForRegister(options) });
  const plugin: PluginObj & BabelPlugin = { name: "weftwork", pre, visitor: {} };
  return plugin;
}

Object.defineProperty(weftwork, "toJSON", { value: stampForJest });

function warn({ message }: Diagnostic): void {
  console.warn(`warning: ${message}`);
}
