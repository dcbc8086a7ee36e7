// `deno run --preload`, of a file that imports `weftwork/register`. Deno runs what a hook gives it as JavaScript, so woven files
// are compiled here.
import Module from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";
import { WeftworkError, parseConfig } from "@weftwork/engine";
import {
  ancestors,
  isDependency,
  isFile,
  isOwnWork,
  isSourceFile,
  packageType,
  readIfPresent,
  tsconfigFor,
} from "@weftwork/files";
import { withInlineMap, type Output } from "@weftwork/project";
import { compileWithSwc, dialectOf, hasModuleSyntax, type Format } from "@weftwork/transform";
import { orExit } from "../node/on-load.js";
import { say } from "../node/verdict.js";
import { Loading } from "../preload/loading.js";
import { workerFindings, workersIn } from "./workers.js";

declare const Deno: { mainModule?: string; permissions: { querySync(wanted: object): { state: string } } };

type CompilerOptions = NonNullable<Parameters<typeof dialectOf>[4]>;
type Load = (url: string, context: { conditions?: string[] }, next: (url: string, context: object) => object) => object;

const fileOf = (url = ""): string | undefined => (url.startsWith("file:") ? fileURLToPath(url) : undefined);
const { registerHooks } = Module as { registerHooks?: (hooks: { load: Load }) => void };
if (!registerHooks)
  orExit(() => {
    throw WeftworkError.at("host-setup", "deno", "This version has no module.registerHooks.", "Run `deno upgrade`.");
  });

const loading = new Loading(fileOf(Deno.mainModule), isMainThread);

registerHooks?.({
  load(url, context, next) {
    const file = fileOf(url);
    // Once there is any hook, Deno takes a native addon for JavaScript, and so it does JSON that is required.
    if (file?.endsWith(".node"))
      return { format: "commonjs", source: "process.dlopen(module, __filename);", shortCircuit: true };
    if (file?.endsWith(".json") && context.conditions?.includes("require"))
      return { ...next(url, context), format: "json" };
    if (file && isSourceFile(file) && !isDependency(file) && !isOwnWork()) warnOfWorkers(file);
    const isModule = file !== undefined && !/\.c[jt]s$/.test(file) && packageType(file) !== "commonjs";
    const loaded =
      file &&
      loading.load(file, { isModule: () => isModule }, (woven, source) => compile(file, source, woven, isModule));
    return loaded || next(url, context);
  },
});

function warnOfWorkers(file: string): void {
  for (const worker of workersIn(file)) {
    const project = loading.driver.validProject(file);
    if (!project?.includes(file)) return;
    loading.hasWorkers = true;
    say(workerFindings(file, project.pathOf(file), worker));
  }
}

function compile(file: string, source: string, woven: Output, isModule: boolean): object {
  const project = loading.driver.project(file);
  if (Deno.permissions.querySync({ name: "ffi" }).state !== "granted")
    throw WeftworkError.at(
      "host-setup",
      "deno",
      "Woven files are compiled by @swc/core, which is native code.",
      "Add --allow-ffi.",
    );
  const format: Format = isModule || hasModuleSyntax(file, source) ? "module" : "commonjs";
  const job = { filename: file, source, project, format, settings: { compiler: "swc", sourceMaps: true } } as const;
  const output = compileWithSwc(job, dialectOf(file, source, format, job.settings, optionsFor(file)), woven);
  return { format, source: withInlineMap(output), shortCircuit: true };
}

/** Those of deno.json come first, and JSX is classic unless they say otherwise. */
function optionsFor(file: string): CompilerOptions {
  const configs = ancestors(path.dirname(file)).flatMap((folder) =>
    ["deno.json", "deno.jsonc"].map((name) => path.join(folder, name)).filter(isFile),
  );
  const own = configs.flatMap(
    (name) =>
      (parseConfig(name, readIfPresent(name) ?? "{}").value as { compilerOptions?: object }).compilerOptions ?? [],
  );
  const layers = own.length > 0 ? own.reverse() : [tsconfigFor(file)?.config.compilerOptions];
  return Object.assign({ jsx: "react" }, ...layers) as CompilerOptions;
}
