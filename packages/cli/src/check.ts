// `weftwork check`
import { currentEnvironment, describeEnvironment, type Project } from "@weftwork/config";
import { WeftworkError, type AdviceEntry, type Diagnostic } from "@weftwork/engine";
import { realPath } from "@weftwork/files";
import { Driver, checkAspectModules, commandDriver } from "@weftwork/project";
import {
  describeUnmatched,
  filesOf,
  idleAnnotate,
  leftOutFindings,
  nearestMisses,
  surveyFile,
  typeFindings,
  type NearMiss,
} from "@weftwork/survey";
import type { Command } from "./arguments.js";
import { distinct, printDiagnostics, withPlace } from "./diagnostics.js";
import { withProgress } from "./progress.js";
import { setUpFindings } from "./set-up.js";
import { green, printJson, red } from "./terminal.js";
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
  unmatched: (AdviceEntry & { nearest: NearMiss[] })[];
}

export function check({ options: { config, json, strict } }: Command): void {
  const { project, files, places, tested, diagnostics, advice, unmatched } = examine(config);
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  const warnings = diagnostics.length - errors;
  const ok = errors === 0 && unmatched.length === 0 && !(strict && warnings > 0);
  process.exitCode = ok ? 0 : 1;
  const { name, source = null } = currentEnvironment();
  const environment = { name, source };
  if (json) return printJson({ ok, environment, files, diagnostics: diagnostics.map(withPlace), advice, unmatched });

  printDiagnostics(diagnostics);
  if (!project) return;
  for (const entry of unmatched)
    console.log(`${red("error:")} ${describeUnmatched(entry)}\n${describeNearest(project, entry.nearest)}\n`);
  if (tested > 0) console.log(`At ${count(tested, "place")}, a test at run time decides whether advice runs.`);
  console.log(`The environment is ${describeEnvironment(project.environment)}.`);
  const verdict = `${count(errors + unmatched.length, "error")}, ${count(warnings, "warning")}.`;
  console.log(
    `Checked ${count(files, "file")}, with advice at ${count(places, "place")}: ${(ok ? green : red)(verdict)}`,
  );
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
  const diagnostics = checkAspectModules(project).map((fault): Diagnostic => ({ ...fault, severity: "error" }));
  diagnostics.push(...project.warnings());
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
  diagnostics.push(...project.config.annotate.filter((_, id) => !annotated.has(id)).map(idleAnnotate));
  const missing = advice.flatMap(({ matches, optional }, id) => (matches > 0 || optional ? [] : [id]));
  const nearest = nearestMisses(project, missing, withProgress);
  const unmatched = project.config.advice.flatMap((entry, id) => {
    const misses = nearest.get(id);
    return misses ? [{ ...entry, nearest: misses }] : [];
  });
  // Files that import a broken one all have its error.
  return { project, files: files.length, places, tested, diagnostics: distinct(diagnostics), advice, unmatched };
}
