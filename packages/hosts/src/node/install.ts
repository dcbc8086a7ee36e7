// Has Node weave what it imports and requires from now on.
import path from "node:path";
import { isMainThread, parentPort } from "node:worker_threads";
import type { Watch } from "@weftwork/modules";
import { commandDriver } from "@weftwork/project";
import { announceWeaving, type Settings } from "@weftwork/transform";
import { registerAsyncHooks } from "./async-hooks.js";
import { passOn } from "./children.js";
import { commonJsLoader } from "./commonjs-loader.js";
import { ImportSteps } from "./imports.js";
import { driverOf, type Program } from "./program.js";
import { hookRequire } from "./require-hook.js";
import { hookImport } from "./sync-hooks.js";
import { reportWhenDone, say } from "./verdict.js";

export { requirePart } from "./commonjs-loader.js";

const INSTALLED = Symbol.for("weftwork.register");

/** Whether this thread has the hooks, or is the one that runs them. Node loads what `-r` names there too. */
export function needsNoHooks(): boolean {
  return INSTALLED in globalThis || (!isMainThread && !parentPort);
}

/** `entry` is the program's first file. `isPreloaded` says that Node's own options load the hooks. */
export function startProgram(settings: Settings, entry: string | undefined, isPreloaded: boolean): void {
  // Loading the config needs `require` too, and would fail with no clear error.
  commonJsLoader();
  const project = commandDriver(settings.config).project(entry, { watch: reporterForWatchMode() });
  // The program may change its working directory.
  const cache = settings.cache && path.resolve(settings.cache);
  const program = { ...settings, cache, cwd: process.cwd(), home: project.root };
  if (isMainThread) {
    say(driverOf(program).beforeRunning(project));
    reportWhenDone(program);
  }
  installHooks(program, isPreloaded);
}

export function installHooks(program: Program, isPreloaded: boolean): void {
  Object.defineProperty(globalThis, INSTALLED, { configurable: true });
  const watch = reporterForWatchMode();
  const imports = new ImportSteps(program, watch);
  process.setSourceMapsEnabled(program.sourceMaps);
  hookRequire(program, watch, imports);
  hookImport(imports, () => registerAsyncHooks(program, watch));
  passOn(program, isPreloaded);
  announceWeaving();
}

/** `node --watch` watches what its child says that it has loaded. */
function reporterForWatchMode(): Watch | undefined {
  if (!process.env.WATCH_REPORT_DEPENDENCIES || !process.send) return undefined;
  const reported = new Set<string>();
  return (file) => {
    if (!reported.has(file)) process.send?.({ "watch:require": [file] });
    reported.add(file);
  };
}
