// `weftwork match`
import { currentEnvironment, findConfig, loadProject } from "@weftwork/config";
import { filesOf, nearestMisses, surveyFile } from "@weftwork/survey";
import type { Command } from "./arguments.js";
import { withProgress } from "./progress.js";
import { cyan, dim, printJson, printable } from "./terminal.js";
import { count, describeNearest, placeOf } from "./wording.js";

export function match({ operand: pointcut, options: { config, json } }: Command): void {
  const cwd = process.cwd();
  // A pointcut can be tried before there is a config.
  const options = config !== undefined ? { config } : findConfig(cwd) ? {} : { aspects: [] };
  const project = loadProject({ options, cwd, environment: currentEnvironment() }).withProbe(pointcut);
  const probe = project.config.advice.length - 1;

  const matches = [];
  for (const file of withProgress("Matching", filesOf(project))) {
    const { path, places, diagnostics } = surveyFile(project, file, "advised");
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
  if (json) return printJson({ matches, nearest });

  for (const found of matches)
    console.log(
      `${dim(placeOf(project, found))}  ${cyan(printable(found.joinPoint))}${found.residue ? `  if ${found.residue}` : ""}`,
    );
  const files = new Set(matches.map(({ file }) => file)).size;
  if (matches.length > 0) console.log(`\n${count(matches.length, "join point")} in ${count(files, "file")}.`);
  else console.log(`It matches nothing.\n${describeNearest(project, nearest)}`);
}
