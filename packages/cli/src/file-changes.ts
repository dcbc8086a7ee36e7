// Finds what has changed on disk, by comparing one look with the last. The system's events only say when to look again.
// A library's list of events will not do: chokidar drops a change that comes within 50 ms of another.
import fs from "node:fs";
import path from "node:path";
import { entriesOf, isDependency, isInside, isSourceFile, realPath } from "@weftwork/files";

/** How often to look while a folder cannot be watched. */
const POLL_MILLISECONDS = 500;

export interface Scope {
  /** The folders whose files count, without hidden ones and `node_modules`. */
  roots: string[];
  /** The files that the command has read. They count wherever they are, except in a dependency. */
  inputs(): Iterable<string>;
  /** A folder that the command writes. */
  output?: string;
  /** Any file in `roots` counts, and not only sources and JSON. */
  takesAll?: boolean;
}

export interface Changes {
  edited: string[];
  cameOrWent: boolean;
}

interface WatchedFolder {
  watcher: fs.FSWatcher;
  /** A watcher follows the folder itself, and not its path. This tells a folder from one that has taken its place. */
  identity: string;
}

export class FileChanges {
  /** What the last look found, by each path that leads to a file. */
  private stamps = new Map<string, string>();
  private readonly folders = new Map<string, WatchedFolder>();
  /** One stays here when it is deleted, as it may come back. */
  private readonly inputs = new Set<string>();
  /** The paths that events have named since the last look. Where a file system's clock is coarse, two saves have one stamp. */
  private named = new Set<string>();
  /** The other paths of a file that links lead to, by its real one. */
  private aliases = new Map<string, string[]>();
  /** More may have changed than what events have named. */
  private needsWalk = true;
  private isDue = false;
  private hasWarned = false;
  private wake: (() => void) | undefined;

  constructor(private readonly scope: Scope) {}

  look(): Changes {
    const named = this.named;
    this.named = new Set();
    this.isDue = false;
    const newInputs = new Set(this.newInputs());
    for (const file of newInputs) this.inputs.add(file);
    const isKnown = (file: string): boolean => this.stamps.has(file);
    const areOnlySaves = [...newInputs].every(isKnown) && [...named].every((it) => isKnown(it) && isPlainFile(it));
    return areOnlySaves && !this.needsWalk ? this.lookAt(named) : this.lookAtAll(named, newInputs);
  }

  private lookAt(saved: Set<string>): Changes {
    const edited = [...saved].flatMap((real) => [real, ...(this.aliases.get(real) ?? [])]);
    for (const file of edited) this.stamps.set(file, stampOf(file) ?? "");
    return { edited, cameOrWent: false };
  }

  private lookAtAll(named: Set<string>, newInputs: Set<string>): Changes {
    const before = this.stamps;
    this.stamps = new Map();
    this.aliases = new Map();
    this.needsWalk = false;
    const visited = new Set<string>();
    for (const root of this.scope.roots) this.walk(root, [], visited);
    for (const file of this.inputs) if (!this.stamps.has(file)) this.addFile(file, realPath(file), visited);
    for (const folder of this.folders.keys()) if (!visited.has(folder)) this.unwatch(folder);

    // An input that was read before it was watched may have been saved in between, so it counts as edited.
    const edited = [...this.stamps].filter(([file, stamp]) => before.get(file) !== stamp || named.has(file));
    const came = edited.some(([file]) => !before.has(file) && !newInputs.has(file));
    const went = [...before.keys(), ...newInputs].some((file) => !this.stamps.has(file));
    return { edited: edited.map(([file]) => file), cameOrWent: came || went };
  }

  /** Resolves when another look is due. */
  async mayHaveChanged(): Promise<void> {
    if (this.isDue || this.newInputs().length > 0) return;
    await new Promise<void>((resolve) => (this.wake = resolve));
  }

  private newInputs(): string[] {
    return [...this.scope.inputs()].filter((file) => !this.inputs.has(file) && !isDependency(file));
  }

  private counts(file: string): boolean {
    return this.scope.takesAll === true || isSourceFile(file) || /\.jsonc?$/.test(file);
  }

  /** `above` has the real paths of the folders on the way, to which a link may lead back. */
  private walk(folder: string, above: string[], visited: Set<string>): void {
    const real = realPath(folder);
    if (folder === this.scope.output || above.some((outer) => isInside(outer, real))) return;
    // It is watched before it is read, so that nothing can change unseen in between.
    this.watch(real, visited);
    for (const entry of entriesOf(folder)) {
      const inner = path.join(folder, entry.name);
      const isLink = entry.isSymbolicLink();
      if (entry.isDirectory() || (isLink && statOf(inner)?.isDirectory())) this.walk(inner, [...above, real], visited);
      else if (this.counts(inner)) this.addFile(inner, isLink ? realPath(inner) : path.join(real, entry.name), visited);
    }
  }

  private addFile(file: string, real: string, visited: Set<string>): void {
    this.watch(path.dirname(real), visited);
    const stamp = stampOf(file);
    if (stamp === undefined) return;
    this.stamps.set(file, stamp);
    this.stamps.set(real, stamp);
    if (file !== real) this.aliases.set(real, [...(this.aliases.get(real) ?? []), file]);
  }

  /** In place of a folder that is missing, it watches the one above. */
  private watch(folder: string, visited: Set<string>): void {
    if (visited.has(folder)) return;
    visited.add(folder);
    const stats = statOf(folder);
    const identity = [stats?.ino, stats?.birthtimeMs].join();
    if (this.folders.get(folder)?.identity === identity) return;
    this.unwatch(folder);
    if (!stats) {
      this.watch(path.dirname(folder), visited);
      if (statOf(folder)) this.lookAgain();
      return;
    }
    try {
      const watcher = fs.watch(folder, (event, name) => this.onEvent(folder, event, name));
      watcher.on("error", () => this.onEvent(folder, "rename", path.basename(folder)));
      this.folders.set(folder, { watcher, identity });
    } catch (error) {
      this.poll(folder, error as NodeJS.ErrnoException);
    }
  }

  private unwatch(folder: string): void {
    this.folders.get(folder)?.watcher.close();
    this.folders.delete(folder);
  }

  private poll(folder: string, { code }: NodeJS.ErrnoException): void {
    setTimeout(() => this.lookAgain(), POLL_MILLISECONDS);
    if (code === "ENOENT" || this.hasWarned) return;
    this.hasWarned = true;
    console.warn(`warning: ${folder} cannot be watched: ${code}. The files are compared twice a second instead.`);
  }

  private onEvent(folder: string, event: fs.WatchEventType, name: string | null): void {
    if (name === null) return this.lookAgain();
    const file = path.join(folder, name);
    if (event === "change" && !this.stamps.has(file)) return;
    // A folder that is removed gives its own name. The next one at its path may get the same inode.
    if (event === "rename" && name === path.basename(folder)) {
      this.unwatch(folder);
      this.needsWalk = true;
    }
    this.named.add(file);
    this.wakeUp();
  }

  private lookAgain(): void {
    this.needsWalk = true;
    this.wakeUp();
  }

  private wakeUp(): void {
    this.isDue = true;
    this.wake?.();
  }
}

function stampOf(file: string): string | undefined {
  const stats = statOf(file);
  return stats && [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
}

/** A link may now lead elsewhere. */
function isPlainFile(file: string): boolean {
  return statOf(file)?.isFile() === true && realPath(file) === file;
}

/** Nothing for what is gone or cannot be read, which the command itself reports. */
function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file);
  } catch {
    return undefined;
  }
}
