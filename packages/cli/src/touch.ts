// `weftwork compile --watch --touch`. A watcher such as `swc --watch` compiles a file again only when that file changes.
import fs from "node:fs";
import type { Project } from "@weftwork/config";
import { touchFile } from "@weftwork/files";

export class Toucher {
  private stamp: string | undefined;
  private readonly touched = new Map<string, number>();

  /** `changed` lists the files with a new share of the index. A new config affects all, and the first run none. */
  touchAffected(project: Project, changed: string[]): void {
    const [before, now] = [this.stamp, new Date()];
    this.stamp = project.stamp + [...project.sources.values()].join();
    if (before === undefined) return;
    for (const file of before === this.stamp ? changed : project.includedFiles()) {
      touchFile(file, now);
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      if (stats) this.touched.set(file, stats.mtimeMs);
    }
  }

  isOwnTouch(file: string): boolean {
    return this.touched.has(file) && this.touched.get(file) === fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  }
}
