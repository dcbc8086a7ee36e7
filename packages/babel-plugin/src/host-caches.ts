// Tells Babel's hosts what weaving has read, so that their watchers see an edit and their caches do not hide it.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { listConfigs, loadProject } from "@weftwork/config";
import { WeftworkError, warning } from "@weftwork/engine";
import { listSourceFiles } from "@weftwork/files";
import type { Watch } from "@weftwork/modules";
import { babelEnvironment } from "./environment.js";

export interface HostApi {
  version?: string;
  transformSync?(code: string, options: object): { externalDependencies?: Set<string> } | null;
  caller?(read: (caller?: { name?: string; bundler?: string }) => boolean): boolean;
  cache?: { invalidate(key: () => unknown): unknown };
  addExternalDependency?(file: string | string[]): void;
}

/**
 * For babel-loader and `babel --watch`. Babel takes dependencies only while it makes the plugin, before any file is
 * known. It flattens nested lists after each file though, so it is given a list that grows.
 */
export function reportDependencies(api: HostApi | undefined): Watch {
  const [files, seen] = [[] as string[], new Set<string>()];
  // Babel refuses dependencies from a plugin that it may keep for good. This one checks its files at each use.
  api?.cache?.invalidate(() => true);
  api?.addExternalDependency?.(files);
  if (api) warnIfUnheard(api);
  return (file) => {
    if (!seen.has(file)) files.push(file);
    seen.add(file);
  };
}

/** The hosts whose watchers and caches go by those dependencies. */
const LISTENERS = ["babel-loader", "@babel/cli"];

let hasCheckedBabel = false;

function warnIfUnheard(api: HostApi): void {
  const hasListener = api.caller?.((caller) => LISTENERS.includes(caller?.name ?? ""));
  if (!hasListener || hasCheckedBabel) return;
  hasCheckedBabel = true;
  if (passesOnLateDependencies(api)) return;
  const { message } = warning(
    "host-setup",
    "weftwork/babel",
    `Babel ${api.version} does not pass on which files weaving read, so a watcher or a cache can hide an edit of the config.`,
    "Use a Babel from 7.17 to 8.1. Or restart the watcher and clear the cache after such an edit.",
  );
  console.warn(`warning: ${message}`);
}

/** Babel does not promise to read a list that has grown, so this tries it on an empty file. */
function passesOnLateDependencies(api: HostApi): boolean {
  const files: string[] = [];
  const probe = (own: HostApi): object => {
    own.cache?.invalidate(() => true);
    own.addExternalDependency?.(files);
    return { pre: () => void files.push("late"), visitor: {} };
  };
  try {
    const result = api.transformSync?.("", { configFile: false, babelrc: false, plugins: [probe] });
    return result?.externalDependencies?.has("late") === true;
  } catch {
    return false;
  }
}

/** A stamp holds until the next turn of the event loop, as a host asks for it at each file. */
const stamps = new Map<string, string>();

/** babel-jest ignores those dependencies. Its cache key holds the plugin's function as JSON, and this is what it gets. */
export function stampForJest(): string | undefined {
  return process.env.JEST_WORKER_ID === undefined ? undefined : stampForRegister({});
}

/**
 * The same for @babel/register, whose key holds the plugin's hooks. With no file to go by, it covers the working
 * directory's config, those below it, and all sources if the index may be needed.
 */
export function stampForRegister(options: object): string {
  if ("prepared" in options) return "";
  const key = JSON.stringify(options);
  if (stamps.size === 0) setImmediate(() => stamps.clear()).unref();
  const stamp = stamps.get(key) ?? stampOfWorkingDirectory(options);
  stamps.set(key, stamp);
  return stamp;
}

export function stampOfWorkingDirectory(options: object): string {
  try {
    const project = loadProject({ options, cwd: process.cwd(), environment: babelEnvironment() });
    const hash = createHash("sha256").update(project.stamp);
    const sources = project.config.mayNeedIndex ? listSourceFiles(project.root) : [];
    for (const file of [...listConfigs(project.root), ...sources])
      hash.update(`${file}\0${fs.statSync(file).mtimeMs}\0`);
    return hash.digest("hex");
  } catch (error) {
    if (!(error instanceof WeftworkError)) throw error;
    // The config is elsewhere or broken, so nothing that is cached can be trusted.
    return String(Date.now());
  }
}
