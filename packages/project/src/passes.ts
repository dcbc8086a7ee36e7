// One program may be built in several passes, such as one for the server and one for the client. They are judged as one.
import type { Project } from "@weftwork/config";
import type { Diagnostic, Effects } from "@weftwork/engine";
import { unbuiltAdvice, type Built, type OtherPasses } from "@weftwork/survey";
import { notYetReported } from "./reported.js";

interface Pass {
  project: Project;
  built: Built;
}

export class Passes implements OtherPasses {
  /** By config, and then by what stands for the pass. */
  private readonly configs = new Map<string, Map<object, Pass>>();
  private readonly reported = new Set<string>();

  add(pass: object, project: Project, built: Built): void {
    const key = project.file ?? project.root + project.json;
    const passes = this.configs.get(key) ?? new Map<object, Pass>();
    // The latest comes last.
    passes.delete(pass);
    passes.set(pass, { project, built });
    this.configs.set(key, passes);
  }

  unreported(project: Project, diagnostics: Diagnostic[]): Diagnostic[] {
    return notYetReported(this.reported, diagnostics, project.json);
  }

  /** About the advice that matches only in files which no pass has had so far. */
  unbuilt(): Diagnostic[] {
    return this.merged().flatMap(({ project, built }) => unbuiltAdvice(project, built));
  }

  /** Like `unbuilt`, for when no pass is to come. A warning is given once, until the config changes. */
  verdict(): Diagnostic[] {
    return this.merged().flatMap(({ project, built }) => this.unreported(project, unbuiltAdvice(project, built)));
  }

  /** For each config, the files of all its passes. */
  private merged(): Pass[] {
    return [...this.configs.values()].map((byPass) => {
      const passes = [...byPass.values()];
      const { project } = passes.at(-1) as Pass;
      const built = new Map<string, Effects | undefined>();
      for (const pass of passes) {
        // Effects count advice by its position, which may be another in another environment.
        const isSame = pass.project.stamp === project.stamp;
        for (const [file, effects] of pass.built) built.set(file, isSame ? effects : undefined);
      }
      return { project, built };
    });
  }
}
