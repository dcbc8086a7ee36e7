// What one build has woven, for the verdict at its end.
import type { Project } from "@weftwork/config";
import type { Diagnostic, Effects } from "@weftwork/engine";
import { realPath } from "@weftwork/files";
import { judge, type Judging } from "@weftwork/survey";
import { notYetReported } from "./reported.js";

interface Entry {
  project: Project;
  built: Map<string, Effects | undefined>;
  /** The messages that have been given since the config last changed. */
  reported: Set<string>;
}

export interface Ending extends Judging {
  skipsConfig?: boolean;
  /** Lists the build's source files, for a host that has a filter. Those that it has not shown are its own config's. */
  sources?(): string[];
}

export class Tally {
  /** By config file. */
  private readonly entries = new Map<string | undefined, Entry>();

  /** Without `effects`, they are worked out from the disk if the verdict needs them. */
  add(project: Project, file: string, effects?: Effects): void {
    this.entryOf(project).built.set(realPath(file), effects);
  }

  /** Whether the build has been through the file. */
  has(file: string): boolean {
    const real = realPath(file);
    return [...this.entries.values()].some(({ built }) => built.has(real));
  }

  /** Those that have not been given yet. An error is always among them, as it must fail each build. */
  unreported(project: Project, diagnostics: Diagnostic[]): Diagnostic[] {
    return notYetReported(this.entryOf(project).reported, diagnostics);
  }

  /**
   * What is still to be said of each config. `own` is the build's own. The others are for other programs too, so this
   * build need not use all that they have. `skipsConfig` leaves out the warnings about a config itself.
   */
  verdict(own: Project | undefined, { isWhole, skipsConfig, passes, sources, ...judging }: Ending): Diagnostic[] {
    const entry = own && this.entryOf(own);
    const isUsed =
      entry && (entry.built.size > 0 || this.entries.size === 1 || sources?.().some((it) => !this.has(it)));
    if (isUsed) passes?.add(this, entry.project, entry.built);
    return [...this.entries.values()].flatMap(({ project, built }) => {
      const found = this.unreported(project, [
        ...(skipsConfig ? [] : project.warnings()),
        ...judge(project, built, { ...judging, isWhole: isWhole && isUsed && project === entry.project }),
      ]);
      return passes?.unreported(project, found) ?? found;
    });
  }

  private entryOf(project: Project): Entry {
    const known = this.entries.get(project.file);
    if (known?.project === project) return known;
    // The files are still in the build, but what the old config did to them says nothing.
    const built = new Map([...(known?.built.keys() ?? [])].map((file) => [file, undefined]));
    const reported = known?.project.stamp === project.stamp ? known.reported : new Set<string>();
    const entry = { project, built, reported };
    this.entries.set(project.file, entry);
    return entry;
  }
}
