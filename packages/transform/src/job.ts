import type { WovenFile } from "@weftwork/project";
import type { FileInput } from "@weftwork/survey";
import type { Format } from "./dialect.js";
import type { Settings } from "./settings.js";

/** One file to weave and compile. Where the output is written to disk, `imports` must be set. */
export interface Job extends Omit<FileInput, "filename"> {
  /** An absolute path. */
  file: string;
  format: Format;
  settings: Settings;
  /** Is told what was woven, and is then the one to show the warnings. */
  report?(woven: Omit<WovenFile, "output">): void;
}
