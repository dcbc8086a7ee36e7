// `weftwork match`
import { findConfig } from "@weftwork/config";
import { Driver } from "@weftwork/project";
import { filesOf, nearestMisses, surveyFile } from "@weftwork/survey";
import type { Command } from "./arguments.js";
import { withProgress } from "./progress.js";
import { cyan, dim, printJson, printable } from "./terminal.js";
import { count, describeNearest, placeOf } from "./wording.js";

interface Found {
  file: string;
  line: number;
  column: number;
  joinPoint: string;
  /** What is left to test at run time. */
  residue: string | null;
}

export function match({ operand: pointcut, options: { config, json } }: Command): void {
  const cwd = process.cwd();
  // A pointcut can be tried before there is a config.
  const options = config !== undefined ? { config } : findConfig(cwd) ? {} : { aspects: [] };
  const project = new Driver(options).project().withProbe(pointcut);
  const probe = project.config.advice.length - 1;

  const [matches, undecided] = [[] as Found[], [] as (Omit<Found, "residue"> & { cause: string })[]];
  for (const file of withProgress("Matching", filesOf(project))) {
    const { path, places, diagnostics, ...surveyed } = surveyFile(project, file, "advised");
    for (const { advice, ...place } of surveyed.undecided)
      if (advice === probe) undecided.push({ file: path, ...place });
    // Such as a syntax error, which hides the file's join points.
    for (const { message } of places.length === 0 ? diagnostics.filter(({ severity }) => severity === "error") : [])
      console.error(`warning: ${printable(message)}`);
    for (const { line, column, joinPoint, matches: all } of places) {
      const found = all.find(({ advice }) => advice === probe);
      if (found) matches.push({ file: path, line, column, joinPoint, residue: found.residue });
    }
  }
  const nearest = (matches.length === 0 && nearestMisses(project, [probe], withProgress).get(probe)) || [];
  process.exitCode = matches.length > 0 ? 0 : 1;
  if (json) return printJson({ matches, undecided, nearest });

  for (const found of matches)
    console.log(
      `${dim(placeOf(project, found))}  ${cyan(printable(found.joinPoint))}${found.residue ? `  if ${found.residue}` : ""}`,
    );
  for (const it of undecided)
    console.log(`${dim(placeOf(project, it))}  ${printable(it.joinPoint)}  not known, as ${printable(it.cause)}`);
  const tested = matches.filter(({ residue }) => residue).length;
  const parts =
    tested + undecided.length > 0
      ? ` Certain: ${matches.length - tested}. Tested at run time: ${tested}. Not known: ${undecided.length}.`
      : "";
  const files = new Set(matches.map(({ file }) => file)).size;
  if (matches.length > 0) console.log(`\n${count(matches.length, "join point")} in ${count(files, "file")}.${parts}`);
  else console.log(`It matches nothing.\n${describeNearest(project, nearest)}`);
}
