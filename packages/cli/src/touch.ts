// `weftwork compile --watch --touch`. A watcher such as `swc --watch` compiles a file again only when that file changes.
import type { Project } from "@weftwork/config";
import { touchFile } from "@weftwork/files";

export class Toucher {
  private stamp: string | undefined;

  /** `changed` lists the files with a new share of the index. A new config affects all, and the first run none. */
  touchAffected(project: Project, changed: string[]): void {
    const [before, now] = [this.stamp, new Date()];
    this.stamp = project.stamp + [...project.sources.values()].join();
    if (before === undefined) return;
    for (const file of before === this.stamp ? changed : project.includedFiles()) touchFile(file, now);
  }
}
