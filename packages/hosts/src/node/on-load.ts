// What the hooks for `import` and `require` have in common.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import type { Project } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { Snapshot, asOwnWork, isDependency, isTypeScript } from "@weftwork/files";
import type { Watch } from "@weftwork/modules";
import { withInlineMap } from "@weftwork/project";
import { isWoven, lostOnTheWay, overruled } from "@weftwork/survey";
import { hasModuleSyntax, needsCompiling, transform, type Format, type Job } from "@weftwork/transform";
import { cached, type Compiled } from "./cache.js";
import { projectOf, type Program } from "./program.js";
import { beforeRunning, noteLoaded, say } from "./verdict.js";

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
  return inBurst(() => {
    const project = projectOf(program, file, given, watch);
    if (project.root !== program.home && met.size < met.add(project.file).size) say(beforeRunning(project));
    const source = textToWeave(project, file, given, written);
    if (project.root !== program.home) say(overruled(projectOf(program), project, file));
    const isOwn = !isDependency(project.pathOf(file)) || isTypeScript(file);
    const interest = project.interest(file, source);
    if (!(isOwn && needsCompiling(file, source)) && !interest) return undefined;

    const job = { file, source, format: formatOf(source), project, settings: program, watch };
    const { code, warnings, advised, annotated } = cached(job, program.home, (it) => compile(it, source === written));
    say(warnings);
    if (interest) noteLoaded(file, { advised, annotated });
    return { code, format: job.format };
  });
}

function compile(job: Job, isOnDisk: boolean): Compiled {
  let woven: Omit<Compiled, "code"> = { advised: [], annotated: [], warnings: [] };
  const { code, map } = asOwnWork(() =>
    transform({ ...job, report: ({ advised, annotated, warnings }) => (woven = { advised, annotated, warnings }) }),
  );
  // Node decodes each map as the file loads, and debuggers can read the source from the disk.
  const output = { code, map: map && isOnDisk ? { ...map, sourcesContent: undefined } : map };
  return { ...woven, code: withInlineMap(output, pathToFileURL(job.file).href) };
}

/** Runs the hooks' own work on a file, with what they have just learned of the disk. */
export function inBurst<Result>(work: () => Result): Result {
  if (!burst || burst[1] < performance.now()) burst = [new Snapshot(), performance.now() + BURST_MILLISECONDS];
  return burst[0].during(() => orExit(work));
}

/** Where an earlier hook, such as ts-node, has compiled away what weaving needs, the file is compiled anew. */
function textToWeave(project: Project, file: string, given: string, written: string | undefined): string {
  if (given === written || !written || !project.includes(file)) return given;
  const lost = lostOnTheWay(project, file, written, given, "Load weftwork/register before the other hook.");
  const hasLostCall = /\.(assertWoven|configure)\)\(/.test(given) && !isWoven(given);
  if (isTypeScript(file) && (lost.length > 0 || hasLostCall)) return written;
  // A hook that has turned an ES module into CommonJS is trusted to have done no more.
  const isConverted = (): boolean => hasModuleSyntax(file, written) && !hasModuleSyntax(file, given);
  if (!isTypeScript(file) && project.interest(file, written) && isConverted()) return written;
  say(lost);
  return given;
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
