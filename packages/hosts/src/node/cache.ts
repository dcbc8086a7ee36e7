// Keeps what `run` and `register` have compiled on disk, so that the next start need not load a compiler.
//
// A file has one entry for each compiler, format and environment. It holds the hash of all that its code was made from, so
// nothing is ever cleared: an entry that does not fit, or is damaged, is passed over and written anew.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Project } from "@weftwork/config";
import { WeftworkError, type Need } from "@weftwork/engine";
import {
  ancestors,
  findPackage,
  hashOf,
  isFile,
  isTypeScript,
  remember,
  tsconfigFor,
  writeAtomically,
} from "@weftwork/files";
import type { WovenFile } from "@weftwork/project";
import { supply } from "@weftwork/survey";
import { hasSwc, type Job } from "@weftwork/transform";

export interface Compiled extends Omit<WovenFile, "output"> {
  /** With its source map. */
  code: string;
  /** Babel stood in for SWC, which could not load. */
  lackedSwc: boolean;
}

interface Head extends Omit<Compiled, "code"> {
  key: string;
  /** What the engine asked of other files, each with the hash of the answer. */
  needs: [Need, string][];
}

let installStamp: string | undefined;

/** `home` is the folder of the program's own config. */
export function cached(job: Job, home: string, compile: (job: Job) => Compiled): Compiled {
  const { filename, format, project, settings } = job;
  if (settings.cache === false) return compile(job);
  const folder = settings.cache ?? remember(cached, home, () => folderFor(home));
  const compiler = settings.compiler ?? "default";
  const place = path.join(folder, hashOf(filename, format, compiler, project.environment.name).slice(0, 32));
  const key = keyOf(job);

  const [head, stored = ""] = read(place) ?? [];
  const holds = ([need, hash]: [Need, string]): boolean => hashOf(JSON.stringify(supply(job, need))) === hash;
  if (head?.key === key && head.needs.every(holds) && !(head.lackedSwc && hasSwc())) return { ...head, code: stored };

  const needs: Head["needs"] = [];
  const { code, ...rest } = compile({ ...job, onNeed: (need, it) => needs.push([need, hashOf(JSON.stringify(it))]) });
  write(place, { ...rest, key, needs }, code, settings.cache === undefined);
  return { ...rest, code };
}

/** With the other caches where the project has packages, and otherwise in `.weftwork`. */
function folderFor(home: string): string {
  const owner = ancestors(home).find((folder) => isFile(path.join(folder, "package.json"))) ?? home;
  const packages = path.join(owner, "node_modules");
  return fs.existsSync(packages) ? path.join(packages, ".cache/weftwork") : path.join(home, ".weftwork/cache");
}

function keyOf({ filename: file, source, project, settings, imports }: Job): string {
  const { decorators, sourceMaps } = settings;
  const options = tsconfigFor(file)?.config.compilerOptions;
  // It compiles legacy decorators.
  const typescript = (): string => stampOfFile(findPackage("typescript/package.json", file));
  return hashOf(
    (installStamp ??= stampOfInstall()),
    isTypeScript(file) && source.includes("@") ? remember(keyOf, path.dirname(file), typescript) : "",
    remember(project, "cache", () => stampOfConfig(project)),
    JSON.stringify([project.nameOf(file), decorators, sourceMaps, options, imports]),
    source,
  );
}

/** Messages name the config and lines of it, so its sources count too. */
function stampOfConfig({ stamp, root, provenance, sources }: Project): string {
  return hashOf(stamp, root, provenance.name, ...sources.values());
}

/** Weftwork's own files and the packages of both compilers. A version number would miss a patch, or an install from git. */
function stampOfInstall(): string {
  const load = createRequire(import.meta.url);
  const manifest = load.resolve("weftwork/package.json");
  const dist = path.join(manifest, "../dist");
  const own = fs.readdirSync(dist).flatMap((name) => (/\.c?js$/.test(name) ? path.join(dist, name) : []));
  const { dependencies } = JSON.parse(fs.readFileSync(manifest, "utf8")) as { dependencies: object };
  const packages = Object.keys(dependencies).filter((name) => name.includes("babel") || name.includes("swc"));
  const manifestOf = (name: string): string | undefined =>
    load.resolve
      .paths(name)
      ?.map((folder) => path.join(folder, name, "package.json"))
      .find(isFile);
  return hashOf(...[manifest, load.resolve("#engine.wasm"), ...own, ...packages.map(manifestOf)].map(stampOfFile));
}

function stampOfFile(file: string | undefined): string {
  const { size, mtimeMs, ctimeMs } = file ? fs.statSync(file) : ({} as Partial<fs.Stats>);
  return [file, size, mtimeMs, ctimeMs].join();
}

/** An entry is the hash of the rest, a line of JSON, and the code. */
function read(place: string): [Head, string] | undefined {
  try {
    const bytes = fs.readFileSync(place);
    const start = bytes.indexOf("\n") + 1;
    if (hashOf(bytes.subarray(start)) !== bytes.toString("latin1", 0, start - 1)) return undefined;
    const end = bytes.indexOf("\n", start);
    return [JSON.parse(bytes.toString("utf8", start, end)) as Head, bytes.toString("utf8", end + 1)];
  } catch {
    return undefined;
  }
}

/** A program must start on a disk that is full or read-only too. */
function write(place: string, head: Head, code: string, isOwnFolder: boolean): void {
  const rest = Buffer.from(`${JSON.stringify(head)}\n${code}`);
  try {
    const ignore = path.join(place, "../.gitignore");
    if (isOwnFolder) remember(write, ignore, () => writeAtomically(ignore, "*\n"));
    writeAtomically(place, Buffer.concat([Buffer.from(`${hashOf(rest)}\n`), rest]));
  } catch (error) {
    if (!(error instanceof WeftworkError)) throw error;
  }
}
