// Finds the files that a project really uses: each tool's config, the program's entry, and the build's output.
import fs from "node:fs";
import path from "node:path";
import { isFile, listSourceFiles, readText, toPosix, tsconfigFor } from "@weftwork/files";

export interface Manifest {
  type?: string;
  main?: string;
  scripts?: Record<string, string>;
  dependencies?: object;
  devDependencies?: object;
  jest?: object;
  babel?: object;
}

const CONFIG_OPTIONS = ["--config", "-c", "--config-file"];
const ENTRY_NAMES = ["main", "index", "server", "app"];
const EXTENSIONS = ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs"];

export function textOf(file: string): string {
  return readText(file) ?? "";
}

/** The words after the command, for each place where a script runs it. */
export function callsOf({ scripts = {} }: Manifest, command: string): string[][] {
  const calls = Object.values(scripts).flatMap((script) => String(script).split(/&&|\|\||[;|]/));
  return calls.flatMap((call) => {
    const words = call
      .trim()
      .split(/[\s=]+/)
      .map((word) => word.replace(/^["']|["']$/g, ""));
    return words.includes(command) ? [words.slice(words.indexOf(command) + 1)] : [];
  });
}

function optionOf(words: string[], ...names: string[]): string | undefined {
  return words.find((word, n) => names.includes(words[n - 1] ?? "") && !word.startsWith("-"));
}

/** Those that scripts name, and the first of `names` unless every script names another. */
export function configsOf(manifest: Manifest, command: string, names: string[]): string[] {
  const usual = runsWithUsualConfig(manifest, command) ? names.find(isFile) : undefined;
  const files = [usual, ...namedConfigs(manifest, command)];
  return [...new Set(files.flatMap((file) => (file && isFile(file) ? [path.posix.normalize(file)] : [])))];
}

/** For each place where a script runs the command, the config that it names. */
function namedConfigs(manifest: Manifest, command: string): (string | undefined)[] {
  return callsOf(manifest, command).map((words) => optionOf(words, ...CONFIG_OPTIONS));
}

function runsWithUsualConfig(manifest: Manifest, command: string): boolean {
  const named = namedConfigs(manifest, command);
  return named.length === 0 || named.includes(undefined);
}

/** Whether one script names a config and another runs with none of the `files`: with its key of `package.json`, or no config. */
export function alsoRunsWithoutFile(manifest: Manifest, command: string, files: string[]): boolean {
  const named = namedConfigs(manifest, command);
  const isNamed = (file: string): boolean => named.some((it) => it && path.posix.normalize(it) === file);
  const isUsual = (file: string): boolean => file.startsWith(`${command}.config.`) || file.startsWith(`.${command}rc`);
  const runsBare = named.includes(undefined) || (named.length > 0 && command in manifest);
  return runsBare && files.every((file) => isNamed(file) && !isUsual(file));
}

/** The files at the top, or in a folder of scripts, whose text matches. */
export function scriptsWith(pattern: RegExp): string[] {
  const files = listSourceFiles(process.cwd()).map((file) => toPosix(path.relative(".", file)));
  return files.filter((file) => /^((scripts?|tools|config|bin)\/)?[^/]+$/.test(file) && pattern.test(textOf(file)));
}

export function isCommonJs(file: string, { type }: Manifest): boolean {
  const text = textOf(file);
  if (/^\s*(import|export)\b(?!\s*[=(])/m.test(text) || /\.m[jt]s$|\.tsx?$/.test(file)) return false;
  return /\.c[jt]s$/.test(file) || /\bmodule\.exports\b|\brequire\(/.test(text) || type !== "module";
}

/** Whether it is a tool's config, or a script that runs a bundler. */
function isForTools(file: string, { scripts = {} }: Manifest): boolean {
  const words = Object.values(scripts)
    .join(" ")
    .split(/[\s=]+/);
  const isConfig = words.some((word, n) => word === file && CONFIG_OPTIONS.includes(words[n - 1] ?? ""));
  return isConfig || (isFile(file) && /["'](esbuild|rollup|rolldown|webpack|@rspack\/core)["']/.test(textOf(file)));
}

/** The text of the configs and scripts that the build script runs. */
function buildFilesOf({ scripts = {} }: Manifest): string {
  const words = String(scripts.build ?? "").split(/[\s=]+/);
  const named = words.filter((word) => /\.[cm]?[jt]s$/.test(word) && isFile(word) && isForTools(word, { scripts }));
  const usual = fs
    .readdirSync(".")
    .filter((name) => name.includes(".config.") && words.includes(name.split(".")[0] ?? ""));
  return (named.length > 0 ? named : usual).map(textOf).join("\n");
}

/** The environment that the build's tool takes for itself, where NODE_ENV is not set. */
export function modeOf(manifest: Manifest): string | undefined {
  const [script, files] = [String(manifest.scripts?.build ?? ""), buildFilesOf(manifest)];
  const named = /(?:--mode[\s=]+|\bNODE_ENV=)["']?([\w-]+)/.exec(script)?.[1];
  const written = /(?:\bmode|NODE_ENV["']?)\s*:\s*["'\\`]+([\w-]+)/.exec(files)?.[1];
  return named ?? written ?? (/\b(vite|astro|next|webpack|rspack)\b/.test(script) ? "production" : undefined);
}

/** The source file that starts the program. */
export function entryOf(manifest: Manifest): string | undefined {
  const { start, dev } = manifest.scripts ?? {};
  const started = `${start ?? ""} ${dev ?? ""}`
    .split(/\s+/)
    .filter((word) => /\.[cm]?[jt]sx?$|^(dist|build)\//.test(word) && !isForTools(word, manifest));
  const page = /<script[^>]*\ssrc="\/?([^"]+)"/.exec(textOf("index.html"))?.[1];
  const output = outputOf(manifest);
  const named = [...started, page, manifest.main].flatMap((file) => {
    const stem = file && path.posix.normalize(file).replace(/\.[cm]?[jt]sx?$/, "");
    if (!stem || /\.config$/.test(stem)) return [];
    const inside = stem.startsWith(`${output}/`) ? stem.slice(output.length + 1) : undefined;
    return inside === undefined ? [stem] : [`src/${inside}`, inside];
  });
  const usual = ["src/", "lib/", "server/", ""].flatMap((folder) => ENTRY_NAMES.map((name) => folder + name));
  const layouts = ["", "src/"].flatMap((folder) => [`${folder}app/layout`, `${folder}pages/_app`]);
  return [...named, ...layouts, ...usual].flatMap((stem) => EXTENSIONS.map((end) => `${stem}.${end}`)).find(isFile);
}

/** The folder that the build writes. */
export function outputOf(manifest: Manifest): string {
  if (fs.readdirSync(".").some((name) => name.startsWith("next.config.")) || callsOf(manifest, "next").length > 0)
    return ".next/server";
  const words = String(manifest.scripts?.build ?? "").split(/[\s=]+/);
  const bundles = /\b(vite|webpack|rspack|rollup|rolldown)\b/.test(words.join(" "));
  const compiled = bundles ? undefined : tsconfigFor(path.resolve("package.json"))?.config.compilerOptions?.outDir;
  const written = /\b(?:out[dD]ir|dir)\s*:\s*["']([^"']+)|\bpath\s*:[^\n]*?["']([\w./-]+)["']\s*\)/.exec(
    buildFilesOf(manifest),
  );
  const usual =
    "@sveltejs/adapter-node" in { ...manifest.dependencies, ...manifest.devDependencies } ? "build" : "dist";
  return path.posix
    .normalize(
      optionOf(words, "--out-dir", "--outdir", "--outDir", "-d") ?? written?.[1] ?? written?.[2] ?? compiled ?? usual,
    )
    .replace(/\/$/, "");
}
