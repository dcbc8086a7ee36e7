// `weftwork init`
import fs from "node:fs";
import path from "node:path";
import { OUTPUT_NAMES, findConfig, outputFolders } from "@weftwork/config";
import { parseConfig } from "@weftwork/engine";
import { isInside, isTypeScript, listSourceFiles, pathFrom, readIfPresent, writeAtomically } from "@weftwork/files";
import { bold, cyan, green } from "../terminal.js";
import { shown } from "../wording.js";
import { textOf, type Manifest } from "./layout.js";
import { detectTools, nets } from "./tools.js";

const CONFIG = "weftwork.config.json";
/** The package with no compiler. */
const SMALL = "weftwork-runtime";
const SOURCE_FOLDERS = ["src", "app", "pages", "components", "lib", "server"];
/** Aspects must not run in the scripts that set up the tools, or in tests. */
const NOT_PROGRAM = ["**/*.{test,spec}.*", "**/*.config.*"];

export function init(): void {
  const existing = findConfig(process.cwd());
  // A package of a workspace may have a config of its own. Any other folder is part of the project above it.
  const isGoverned =
    existing !== undefined && (path.dirname(existing) === process.cwd() || !fs.existsSync("package.json"));
  if (isGoverned) {
    console.log(`Kept ${shown(existing)}, which is already there.`);
    process.chdir(path.dirname(existing));
  }
  const bytes = readIfPresent("package.json");
  const manifest = ((bytes && parseConfig("package.json", bytes).value) ?? {}) as Manifest;
  const dependencies = { ...manifest.dependencies, ...manifest.devDependencies };
  const isSmall = isGoverned ? textOf(existing).includes(SMALL) : SMALL in dependencies;
  const runtime = isSmall ? SMALL : "weftwork";
  const written = isGoverned ? [] : writeStart(manifest, runtime);
  for (const file of written) console.log(`${green("Wrote")} ${file}`);

  if (!(runtime in dependencies)) console.log(`\nAdd ${runtime} to the dependencies: woven code imports it.`);
  if (SMALL in dependencies && !isSmall)
    console.log(`\nAdd "runtime": "${SMALL}" to the config, so that woven code imports that package.`);
  const lines = (setUp: string): string => cyan(setUp.replace(/^/gm, "  "));
  for (const { name, place, setUp } of detectTools(manifest, written))
    console.log(`\n${bold(name)}: add this to ${place}\n${lines(setUp)}`);
  console.log(`\n${bold("To catch a build that does not weave")}, add what follows.`);
  for (const { place, setUp } of nets(manifest, runtime)) console.log(`${place}:\n${lines(setUp)}`);
  if (written.length > 0)
    console.log(
      '\nFor @Authorize, @Log and the other ready-made aspects, add "weftwork/aspects" to "aspects" in the config.',
    );
  console.log("\nThen `weftwork check` tells whether the advice matches, and `weftwork report` shows where.");
}

/** Gives the files that it wrote. */
function writeStart({ type }: Manifest, runtime: string): string[] {
  const root = process.cwd();
  const files = listSourceFiles(root);
  const outputs = outputFolders(root, files);
  const sources = files
    .filter((file) => !outputs.some((folder) => isInside(file, folder)))
    .map((file) => pathFrom(root, file))
    .filter((file) => !/\.config\.|\.d\.ts$/.test(file));
  const holdsSources = (name: string): boolean => sources.some((file) => file.startsWith(`${name}/`));
  const folders = SOURCE_FOLDERS.filter((name) => fs.statSync(name, { throwIfNoEntry: false })?.isDirectory());
  const isTyped = sources.some(isTypeScript) || (sources.length === 0 && fs.existsSync("tsconfig.json"));
  const isModule =
    isTyped || type === "module" || sources.some((file) => /^(import|export) /m.test(fs.readFileSync(file, "utf8")));

  const folder = folders.find((name) => name === "src" || name === "lib") ?? ".";
  const isFree = (stem: string): boolean =>
    ["js", "ts", "jsx", "tsx"].every((end) => !fs.lstatSync(`${stem}.${end}`, { throwIfNoEntry: false }));
  let stem = path.posix.join(folder, "aspects/trace");
  for (let n = 2; !isFree(stem); n++) stem = path.posix.join(folder, `aspects/trace${n}`);

  const aspect = `${stem}.${isTyped ? "ts" : "js"}`;
  writeAtomically(path.resolve(aspect), aspectText(isTyped, isModule, runtime));
  // A program that starts outside those folders is included whole.
  const isWhole = folders.length === 0 || sources.some((file) => /^(index|main|app|server)\./.test(file));
  const include = isWhole ? [] : [...folders, ...OUTPUT_NAMES.filter(holdsSources)];
  const written = [...OUTPUT_NAMES.filter((name) => !holdsSources(name)), ...outputs.map((it) => pathFrom(root, it))];
  const exclude = isWhole ? [...new Set(written)] : [];
  writeAtomically(path.resolve(CONFIG), configText({ include, exclude }, `./${stem}.js`, runtime));
  return [CONFIG, aspect];
}

function aspectText(isTyped: boolean, isModule: boolean, runtime: string): string {
  const head = isTyped ? `import type { JoinPoint } from "${runtime}";\n\n` : "";
  const signature = isTyped ? "trace(jp: JoinPoint): void" : "trace(jp)";
  return `${head}/** Runs before each function that its pointcut in ${CONFIG} picks out. */
${isModule ? "export " : ""}function ${signature} {
  console.log(\`[trace] \${jp}\`);
}
${isModule ? "" : "\nexports.trace = trace;\n"}`;
}

function configText(folders: { include: string[]; exclude: string[] }, module: string, runtime: string): string {
  const list = (items: string[]): string => `[${items.map((item) => JSON.stringify(item)).join(", ")}]`;
  const globs = (names: string[]): string[] => names.map((name) => `${name}/**`);
  const include = folders.include.length > 0 ? `\n  "include": ${list(globs(folders.include))},` : "";
  return `{
  "$schema": "./node_modules/weftwork/schema.json",${runtime === SMALL ? `\n  "runtime": "${SMALL}",` : ""}${include}
  "exclude": ${list([...NOT_PROGRAM, ...globs(folders.exclude)])},
  "aspects": [
    {
      "module": "${module}",
      "advice": [{ "before": "execution(* *(..))", "use": "trace" }]
    }
  ]
}
`;
}
