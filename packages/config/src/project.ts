import path from "node:path";
import type { EngineConfig } from "@weftwork/engine";
import { toPosix } from "./files.js";
import type { Sources } from "./modules.js";
import { ProjectIndex } from "./project-index.js";

/** A loaded config, and the folder that its paths start at. */
export class Project {
  readonly index: ProjectIndex;

  constructor(
    readonly root: string,
    /** There is none for a config in the plugin's options. */
    readonly file: string | undefined,
    readonly config: EngineConfig,
    /** The config as JSON with only plain advice, which the SWC plugin can read. */
    readonly json: string,
    /** What `json` was made from. */
    readonly sources: Sources,
  ) {
    this.index = new ProjectIndex(root, config);
  }

  /** As pointcuts and signatures have it. */
  pathOf(file: string): string {
    return toPosix(path.relative(this.root, file));
  }
}
