// Writes what the SWC plugin cannot work out by itself: the lowered config, and each file's share of the index.
// `crates/swc-plugin/src/compiled.rs` reads it.
import fs from "node:fs";
import path from "node:path";
import type { Project } from "@weftwork/config";
import { fingerprint, outlineOf } from "@weftwork/engine";
import {
  Snapshot,
  globSync,
  isDependency,
  isOnOtherDrive,
  isSourceFile,
  pathFrom,
  removeFile,
  writeAtomically,
} from "@weftwork/files";
import type { Sources } from "@weftwork/modules";

const VERSION = 1;

export class CompiledFolder {
  readonly folder: string;
  /** What each file's share was made from, so that only those that a change reaches are made again. */
  private readonly dependencies = new Map<string, Set<string>>();

  constructor(readonly project: Project) {
    this.folder = path.join(project.root, ".weftwork", path.basename(project.file ?? ""));
  }

  /** `edited` lists the files whose content changed since the last run, where none came or went. `changed` lists the
   * files whose share is not what it was. */
  run(edited?: string[]): { indexed: string[]; changed: string[] } {
    const { project } = this;
    const files = project.config.mayNeedIndex ? project.includedFiles(isSourceFile) : [];
    const due = files.filter(
      (file) => !edited || edited.some((changed) => this.dependencies.get(file)?.has(changed) ?? true),
    );
    // All is worked out before any is written, so that an error leaves the last result whole.
    const shares = new Snapshot().during(() => due.map((file) => [file, this.shareOf(file)] as const));

    writeAtomically(path.join(project.root, ".weftwork", ".gitignore"), "*\n");
    const { name, source } = project.environment;
    const environment = { name, source, isRead: project.provenance.readsEnvironment() };
    const config = this.stamped(project.json, project.sources, { environment, places: project.valueSources() });
    writeAtomically(path.join(this.folder, "config.json"), config);
    // This comes first, as on Windows a share may be both: one to remove, and in other letter case one to keep.
    const current = new Set(files.map((file) => this.locationOf(file)));
    for (const stored of globSync("index/**", { cwd: this.folder, dot: true })) {
      if (!current.has(path.join(this.folder, stored))) removeFile(path.join(this.folder, stored));
    }
    const changed = shares.flatMap(([file, content]) =>
      writeAtomically(this.locationOf(file), content) ? [file] : [],
    );
    return { indexed: due, changed };
  }

  /** The files that the last run's result was made from. */
  inputs(): string[] {
    return [...this.project.sources.keys(), ...[...this.dependencies.values()].flatMap((files) => [...files])];
  }

  private locationOf(file: string): string {
    return path.join(this.folder, "index", `${this.pathOf(file).replaceAll("../", "__/")}.json`);
  }

  /** The plugin follows no links, and knows a file by the path that its host gives. */
  private pathOf(file: string): string {
    return pathFrom(this.project.root, file);
  }

  private shareOf(file: string): string {
    const source = fs.readFileSync(file, "utf8");
    const { imports } = outlineOf(this.project.pathOf(file), source);
    const { index, sources } = this.project.index.shareOf(file, source, imports);
    this.dependencies.set(file, new Set([file, ...sources.keys()]));
    // The plugin reads each source again for every file, which a dependency's declarations are too large for.
    const own = [...sources].filter(([name]) => !isDependency(this.project.pathOf(name)));
    // The checker's answers are about places in the file itself.
    if (index.checked) own.push([file, Buffer.from(source)]);
    return this.stamped(index, new Map([...own, ...[...this.project.sources].slice(0, 1)]));
  }

  private stamped(content: unknown, sources: Sources, more: object = {}): string {
    // The plugin cannot read another drive, and would take a source there for one that is gone.
    const inReach = [...sources].filter(([file]) => !isOnOtherDrive(file, this.project.root));
    const fingerprints = inReach.map(([file, bytes]) => [this.pathOf(file), fingerprint(bytes)]).sort();
    return JSON.stringify({
      version: VERSION,
      sources: Object.fromEntries(fingerprints) as object,
      ...more,
      content,
    });
  }
}
