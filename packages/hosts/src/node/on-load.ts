// What the hooks for `import` and `require` have in common.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { WeftworkError, outlineOf } from "@weftwork/engine";
import { Snapshot, asOwnWork, isDependency, isOwnPackage, isTypeScript } from "@weftwork/files";
import type { Watch } from "@weftwork/modules";
import { withInlineMap, type Change, type FileHost, type TextInput } from "@weftwork/project";
import { hasModuleSyntax, needsCompiling, transform, type Format, type Job } from "@weftwork/transform";
import { cached, type Compiled } from "./cache.js";
import { driverOf, type Program } from "./program.js";
import { noteLoaded, say, sayWarning } from "./verdict.js";

/** A program loads its files in bursts. Between two of them it may have written some. */
const BURST_MILLISECONDS = 250;

let burst: [snapshot: Snapshot, end: number] | undefined;

/** The configs that this thread has met. */
const met = new Set<string | undefined>();

export interface Loading {
  file: string;
  /** What Node and any earlier hooks make of it. */
  given: string;
  /** What the disk has. */
  written: string | undefined;
}

/** `formatOf` says what the output for some text of the file is to be. Gives nothing where Node can run `given` as it is. */
export function compileOnLoad(
  { file, given, written }: Loading,
  formatOf: (source: string) => Format,
  program: Program,
  watch: Watch | undefined,
): { code: string; format: Format } | undefined {
  const driver = driverOf(program);
  const weaver = (input: TextInput): (Compiled & { format: Format }) | undefined => {
    const { project, source } = input;
    if (project.root !== program.home && !met.has(project.file)) {
      met.add(project.file);
      say(driver.beforeRunning(project));
    }
    const isOwn = !isDependency(project.pathOf(file)) || isTypeScript(file);
    if (!project.interest(file, source) && !(isOwn && needsCompiling(file, source))) return undefined;
    const job = { ...input, format: formatOf(source), settings: program };
    const compiled = cached(job, program.home, (it) => compile(it, source === written));
    noteLoaded(file, { advised: compiled.advised, annotated: compiled.annotated });
    return { ...compiled, format: job.format };
  };
  const host: FileHost = {
    watch,
    warn: sayWarning,
    importsUrls: true,
    isAsWritten: given === written,
    remedy: "Load weftwork/register before the other hook.",
    startsOver: (change) => needsCompilingAnew(file, given, change),
  };
  return inBurst(() => driver.weaveWith(weaver, file, given, host));
}

function compile(job: Job, isOnDisk: boolean): Compiled {
  const { output, advised, annotated, warnings, lackedSwc } = transform(job);
  // Node decodes each map as the file loads, and debuggers can read the source from the disk.
  const map = output.map && isOnDisk ? { ...output.map, sourcesContent: undefined } : output.map;
  return {
    advised,
    annotated,
    warnings,
    lackedSwc,
    code: withInlineMap({ ...output, map }, pathToFileURL(job.filename).href),
  };
}

/** Runs the hooks' own work on a file, with what they have just learned of the disk. */
export function inBurst<Result>(work: () => Result): Result {
  if (!burst || burst[1] < performance.now()) burst = [new Snapshot(), performance.now() + BURST_MILLISECONDS];
  return burst[0].during(() => asOwnWork(() => orExit(work)));
}

/** Whether an earlier hook, such as ts-node, has compiled away what weaving needs. */
function needsCompilingAnew(file: string, given: string, { project, written, losesAdvice, isWoven }: Change): boolean {
  const isConverted = (): boolean => hasModuleSyntax(file, written) && !hasModuleSyntax(file, given);
  // A hook that has turned an ES module into CommonJS is trusted to have done no more.
  if (!isTypeScript(file)) return project.interest(file, written) !== undefined && isConverted();
  return losesAdvice || (!isWoven && importsWovenCall(file, written) && isConverted());
}

/** Weaving finds the calls of these by their imports, which CommonJS does not keep. */
function importsWovenCall(file: string, source: string): boolean {
  const imports = source.includes("weftwork") ? outlineOf(file, source).imports : [];
  return imports.some(([, { module, name }]) => isOwnPackage(module) && ["assertWoven", "configure"].includes(name));
}

/** A build error is not the program's to catch, and needs no stack trace. */
export function orExit<Result>(attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof WeftworkError)) throw error;
    fs.writeSync(2, `${error.message}\n`);
    process.exit(1);
  }
}
