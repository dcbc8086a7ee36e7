// Tells Babel's hosts what weaving has read, so that their watchers see an edit and their caches do not hide it.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { listSourceFiles, loadProject, type Watch } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";

export interface HostApi {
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
  return (file) => {
    if (!seen.has(file)) files.push(file);
    seen.add(file);
  };
}

let stamp: string | undefined;

/**
 * babel-jest ignores those dependencies. Its cache key holds the plugin as JSON, and this is what it then gets. With
 * no file or options to go by, it covers the working directory's config, and all sources if that may need the index.
 */
export function stampForJest(): string | undefined {
  if (process.env.JEST_WORKER_ID === undefined) return undefined;
  if (stamp === undefined) setImmediate(() => (stamp = undefined)).unref();
  return (stamp ??= stampOfWorkingDirectory());
}

function stampOfWorkingDirectory(): string {
  try {
    const project = loadProject({ options: {}, cwd: process.cwd(), environment: process.env.NODE_ENV || "test" });
    const hash = createHash("sha256").update(project.stamp);
    for (const file of project.config.mayNeedIndex ? listSourceFiles(project.root) : [])
      hash.update(`${file}\0${fs.statSync(file).mtimeMs}\0`);
    return hash.digest("hex");
  } catch (error) {
    if (!(error instanceof WeftworkError)) throw error;
    // The config is elsewhere or broken, so nothing that is cached can be trusted.
    return String(Date.now());
  }
}
