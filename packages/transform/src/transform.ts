// Weaves one file and compiles it to JavaScript that Node runs, with either compiler.
import { weaveText, type WovenFile } from "@weftwork/project";
import { dialectOf } from "./dialect.js";
import type { Job } from "./job.js";
import { legacyDecoratorWarnings } from "./legacy-decorators.js";
import { hasSwc } from "./load-swc.js";
import type { Compiler, Settings } from "./settings.js";
import { transformWithBabel, weaveWithBabel } from "./with-babel.js";
import { compileWithSwc } from "./with-swc.js";

export interface Transformed extends Required<WovenFile> {
  /** Babel did work that SWC would have done, had it loaded. A cache may use this output only while `hasSwc()` is false. */
  lackedSwc: boolean;
}

/** Where the settings name no compiler, this loads SWC to see whether it can. */
export function compilerOf({ compiler }: Settings): Compiler {
  return compiler ?? (hasSwc() ? "swc" : "babel");
}

/** A weaver for `Driver.weaveWith`. */
export function transform(job: Job): Transformed {
  const { filename, source, format, settings } = job;
  // This comes first, as weaving uses up the parsed file.
  const dialect = dialectOf(filename, source, format, settings);
  const usesBabel = compilerOf(settings) === "babel";
  // Babel's own plugins differ from tsc in decorators, their metadata, class fields and namespaces.
  const prefersSwc = dialect.typescript || settings.compiler !== "babel";
  if (usesBabel && !(prefersSwc && hasSwc())) return { ...transformWithBabel(job, dialect), lackedSwc: prefersSwc };
  const woven = usesBabel
    ? weaveWithBabel(job, dialect)
    : weaveText({ ...job, sourceMap: settings.sourceMaps, unchecked: false });
  const warnings = [...woven.warnings, ...legacyDecoratorWarnings(job, dialect)];
  return { ...woven, warnings, output: compileWithSwc(job, dialect, woven.output), lackedSwc: false };
}
