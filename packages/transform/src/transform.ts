// Weaves one file and compiles it to JavaScript that Node runs, with either compiler.
import type { Prepared } from "@weftwork/babel-plugin";
import type { Project, Watch } from "@weftwork/config";
import type { Settings } from "./settings.js";
import { dialectOf, type Dialect, type Format } from "./dialect.js";
import { transformWithBabel } from "./with-babel.js";
import { transformWithSwc } from "./with-swc.js";

export interface Job {
  /** An absolute path. */
  file: string;
  source: string;
  format: Format;
  project: Project;
  settings: Settings;
  /** Set where the output is written to disk: the specifiers by which it reaches the config's modules. */
  imports?: Record<string, string>;
  watch?: Watch;
  /** Babel tells it what was woven, and leaves the warnings to it. SWC cannot, and prints them. */
  report?: Prepared["report"];
}

export interface Output {
  code: string;
  /** Its `sources` are for the caller to set. */
  map: object | undefined;
}

export type Transform = (job: Job, dialect: Dialect) => Output;

export function transform(job: Job): Output {
  return (job.settings.compiler === "swc" ? transformWithSwc : transformWithBabel)(
    job,
    dialectOf(job.file, job.source, job.format, job.settings),
  );
}

/** For hosts that take only text. */
export function withInlineMap({ code, map }: Output, url: string): string {
  if (!map) return code;
  const encoded = Buffer.from(JSON.stringify({ ...map, sources: [url] })).toString("base64");
  // Spelled in one piece, tools would take this for the comment of this very file.
  return [`${code}\n//#`, `sourceMappingURL=data:application/json;base64,${encoded}\n`].join(" ");
}
