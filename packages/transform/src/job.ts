import type { FileInput } from "@weftwork/survey";
import type { Format } from "./dialect.js";
import type { Settings } from "./settings.js";

/** One file to weave and compile. Where the output is written to disk, `imports` must be set. */
export interface Job extends FileInput {
  format: Format;
  settings: Settings;
}
