// The entry that Babel loads.
import path from "node:path";
import type { BabelFile, PluginObj, PluginPass } from "@babel/core";
import { WeftworkError, needsFileName, type Diagnostic } from "@weftwork/engine";
import { Snapshot, isSourceFile } from "@weftwork/files";
import { Driver } from "@weftwork/project";
import type { FileInput } from "@weftwork/survey";
import { babelEnvironment } from "./environment.js";
import { reportDependencies, stampForJest, stampForRegister, type HostApi } from "./host-caches.js";
import { isMetro, placeFunctions } from "./metro.js";
import { completeTree, renewBindings, requireBabel7 } from "./versions.js";
import { weave, type Prepared, type Woven } from "./weave.js";

/** The part of Babel's plugin object that users' types can see, so that they need no types for Babel. */
interface BabelPlugin {
  name: string;
  visitor: object;
}

/** The options are `{}` to find the config, `{ config: "path" }`, or the config itself. */
export default function weftwork(api: unknown, options: object = {}): BabelPlugin {
  const host = api as HostApi | undefined;
  requireBabel7(host);
  const watch = reportDependencies(host);
  const isForMetro = isMetro(host);
  // This runs before any plugin's visitor, so types and decorators are as written wherever the plugin is listed.
  function pre(this: PluginPass, file: BabelFile): void {
    const { cwd = process.cwd(), envName } = file.opts as { cwd?: string; envName?: string };
    const filename = this.filename ?? path.join(cwd, "unknown.js");
    const weaver = (input: FileInput): Woven | undefined => {
      if (!this.filename && !input.project.includes(filename)) throw needsFileName();
      return weaveTree(host, input, file, isForMetro);
    };
    const { prepared } = options as { prepared?: Prepared };
    if (prepared) {
      // The host's own driver has made the checks.
      const woven = new Snapshot().during(() => weaver({ ...prepared, filename, source: file.code }));
      if (woven && prepared.report) prepared.report(woven);
      else woven?.warnings.forEach(warn);
      return;
    }
    const driver = new Driver(options, { cwd, environment: babelEnvironment(envName), hasNoEnd: true });
    driver.weaveWith(weaver, filename, file.code, {
      watch,
      // Metro does not find `timing.ts` for `timing.js`.
      imports: isForMetro ? "sources" : undefined,
      // Of a component, Babel is given only a script.
      isAsWritten: !this.filename || !file.code || !isSourceFile(filename),
    });
  }
  Object.defineProperty(pre, "toJSON", { value: () => stampForRegister(options) });
  const plugin: PluginObj & BabelPlugin = { name: "weftwork", pre, visitor: {} };
  return plugin;
}

Object.defineProperty(weftwork, "toJSON", { value: stampForJest });

function weaveTree(
  host: HostApi | undefined,
  input: FileInput,
  file: BabelFile,
  isForMetro: boolean,
): Woven | undefined {
  const { project, filename, source } = input;
  if (!source && file.ast.program.body.length > 0) {
    throw WeftworkError.at(
      "host-setup",
      project.pathOf(filename),
      "Babel was given an AST without its source text.",
      "Pass the code to transformFromAst too.",
    );
  }
  const interest = project.interest(filename, source);
  if (!interest) return undefined;
  completeTree(host, file.ast.program);
  const woven = weave(input, file.ast, interest);
  if (woven.changed && isForMetro) placeFunctions(file.ast.program);
  if (woven.changed) renewBindings(host, file);
  return woven;
}

function warn({ message }: Diagnostic): void {
  console.warn(`warning: ${message}`);
}
