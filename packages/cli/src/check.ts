// `weftwork check`
import { currentEnvironment, describeEnvironment, type Project } from "@weftwork/config";
import { WeftworkError, isError, type AdviceEntry, type Diagnostic } from "@weftwork/engine";
import { realPath } from "@weftwork/files";
import { Driver, checkAspectModules, commandDriver } from "@weftwork/project";
import {
  filesOf,
  idleAnnotate,
  leftOutFindings,
  nearestMisses,
  surveyFile,
  typeFindings,
  unmatchedAdvice,
  type NearMiss,
} from "@weftwork/survey";
import type { Command } from "./arguments.js";
import { asJson, distinct, printDiagnostics } from "./diagnostics.js";
import { filesAround } from "./formats/files.js";
import { annotationOf } from "./formats/github.js";
import { sarifOf } from "./formats/sarif.js";
import { withProgress } from "./progress.js";
import { setUpFindings } from "./set-up.js";
import { green, printJson, printable, red } from "./terminal.js";
import { count, describeNearest } from "./wording.js";

interface Findings {
  project?: Project;
  files: number;
  /** The join points that have advice. */
  places: number;
  /** Those among them where all advice depends on a run-time test. */
  tested: number;
  diagnostics: Diagnostic[];
  /** Each advice, with how many places it is woven at, how many of those test at run time, and how many are not known. */
  advice: (AdviceEntry & { matches: number; atRunTime: number; undecided: number })[];
  /** The advice that matches nothing, where `rules` leaves that an error. */
  unmatched: Unmatched[];
}

interface Unmatched {
  entry: AdviceEntry;
  nearest: NearMiss[];
  diagnostic: Diagnostic;
}

export function check({ options: { config, json, format, strict } }: Command): void {
  const findings = examine(config);
  const { project, files, places, tested } = findings;
  const all = [...findings.diagnostics, ...findings.unmatched.map(({ diagnostic }) => diagnostic)];
  const errors = all.filter(isError).length;
  const ok = errors === 0 && !(strict && all.length > 0);
  process.exitCode = ok ? 0 : 1;
  if (json) return printJson({ ok, ...jsonOf(findings) });
  if (format === "sarif") return printJson(sarifOf(all, filesAround(config)));

  if (format === "github") all.forEach((found) => console.log(printable(annotationOf(found, filesAround(config)))));
  else printDiagnostics(all);
  if (!project) return;
  if (tested > 0) console.log(`At ${count(tested, "place")}, a test at run time decides whether advice runs.`);
  console.log(`The environment is ${describeEnvironment(project.environment)}.`);
  const verdict = `${count(errors, "error")}, ${count(all.length - errors, "warning")}.`;
  console.log(
    `Checked ${count(files, "file")}, with advice at ${count(places, "place")}: ${(ok ? green : red)(verdict)}`,
  );
}

function jsonOf({ files, diagnostics, advice, unmatched }: Findings): object {
  const { name, source = null } = currentEnvironment();
  return {
    environment: { name, source },
    files,
    diagnostics: diagnostics.map(asJson),
    advice,
    unmatched: unmatched.map(({ entry, nearest }) => ({ ...entry, nearest })),
  };
}

/** `ids` are positions in the config's advice. */
function unmatchedAmong(project: Project, ids: number[]): Unmatched[] {
  const misses = nearestMisses(project, ids, withProgress);
  return project.config.advice.flatMap((entry, id) => {
    const nearest = misses.get(id);
    if (!nearest) return [];
    const found = unmatchedAdvice(entry, describeNearest(project, nearest).trimStart());
    return project.config
      .applyRules([{ ...found, severity: "error" }])
      .map((diagnostic) => ({ entry, nearest, diagnostic }));
  });
}

/** About the included files that are not among the `governed` ones, as a nearer config has them. */
function overruledFindings(project: Project, governed: string[]): Diagnostic[] {
  const driver = new Driver({}, { cwd: project.root });
  const own = new Set(governed);
  const others = project
    .includedFiles()
    .map(realPath)
    .filter((file) => !own.has(file));
  return others.flatMap((file) => driver.overruled(driver.project(file), file));
}

function examine(config: string | undefined): Findings {
  const driver = commandDriver(config, { requiresModules: false });
  let project: Project;
  try {
    project = driver.project();
  } catch (error) {
    if (!(error instanceof WeftworkError)) throw error;
    return { files: 0, places: 0, tested: 0, diagnostics: error.diagnostics, advice: [], unmatched: [] };
  }
  const files = filesOf(project);
  const diagnostics = [...checkAspectModules(project, "error"), ...project.warnings()];
  const advice = project.config.advice.map((entry) => ({ ...entry, matches: 0, atRunTime: 0, undecided: 0 }));
  const annotated = new Set<number>();
  const advised: string[] = [];
  let [places, tested] = [0, 0];
  for (const file of withProgress("Checking", files)) {
    const surveyed = surveyFile(project, file, "advised");
    places += surveyed.places.length;
    if (surveyed.places.length > 0) advised.push(file);
    diagnostics.push(...surveyed.diagnostics);
    surveyed.annotated.forEach((id) => annotated.add(id));
    for (const match of surveyed.places.flatMap(({ matches }) => matches)) {
      const entry = advice[match.advice];
      if (entry) entry.matches++;
      if (entry && match.residue) entry.atRunTime++;
    }
    for (const entry of surveyed.undecided.map((it) => advice[it.advice])) if (entry) entry.undecided++;
    tested += surveyed.places.filter(({ matches }) => matches.every(({ residue }) => residue)).length;
  }
  diagnostics.push(...typeFindings(project), ...setUpFindings(project, files, advised));
  diagnostics.push(...leftOutFindings(project, files), ...overruledFindings(project, files));
  const idle = project.config.annotate.filter((_, id) => !annotated.has(id));
  diagnostics.push(...project.config.applyRules(idle.map(idleAnnotate)));
  const missing = advice.flatMap(({ matches, optional }, id) => (matches > 0 || optional ? [] : [id]));
  const matchless = unmatchedAmong(project, missing);
  const unmatched = matchless.filter(({ diagnostic }) => isError(diagnostic));
  diagnostics.push(...matchless.map(({ diagnostic }) => diagnostic).filter((found) => !isError(found)));
  // Files that import a broken one all have its error.
  return { project, files: files.length, places, tested, diagnostics: distinct(diagnostics), advice, unmatched };
}
