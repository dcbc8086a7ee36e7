// Weaves one file and compiles it to JavaScript that Node runs, with either compiler.
import { weaveText, type WovenFile } from "@weftwork/project";
import { dialectOf } from "./dialect.js";
import type { Job } from "./job.js";
import { transformWithBabel, weaveWithBabel } from "./with-babel.js";
import { compileWithSwc, hasSwc } from "./with-swc.js";

/** A weaver for `Driver.weaveWith`. */
export function transform(job: Job): Required<WovenFile> {
  const { filename, source, format, settings } = job;
  // This comes first, as weaving uses up the parsed file.
  const dialect = dialectOf(filename, source, format, settings);
  const usesBabel = settings.compiler === "babel";
  // Babel's own plugins differ from tsc in decorators, their metadata, class fields and namespaces.
  if (usesBabel && !(dialect.typescript && hasSwc())) return transformWithBabel(job, dialect);
  const woven = usesBabel
    ? weaveWithBabel(job, dialect)
    : weaveText({ ...job, sourceMap: settings.sourceMaps, unchecked: false });
  return { ...woven, output: compileWithSwc(job, dialect, woven.output) };
}
