// Weaves one file and compiles it to JavaScript that Node runs, with either compiler.
import { Snapshot } from "@weftwork/files";
import { weaveText, type Output } from "@weftwork/project";
import { dialectOf } from "./dialect.js";
import type { Job } from "./job.js";
import { transformWithBabel, weaveWithBabel } from "./with-babel.js";
import { compileWithSwc, hasSwc } from "./with-swc.js";

export function transform(job: Job): Output {
  const { file, source, format, settings } = job;
  return new Snapshot().during(() => {
    // This comes first, as weaving uses up the parsed file.
    const dialect = dialectOf(file, source, format, settings);
    if (settings.compiler === "babel") {
      // Babel's own plugins differ from tsc in decorators, their metadata, class fields and namespaces.
      const isForSwc = dialect.typescript && hasSwc();
      return isForSwc ? compileWithSwc(job, dialect, weaveWithBabel(job, dialect)) : transformWithBabel(job, dialect);
    }
    const { output, ...woven } = weaveText({ ...job, filename: file, sourceMap: settings.sourceMaps });
    if (job.report) job.report(woven);
    else for (const { message } of woven.warnings) console.warn(`warning: ${message}`);
    return compileWithSwc(job, dialect, output);
  });
}
