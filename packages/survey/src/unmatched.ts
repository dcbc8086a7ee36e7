// Finds advice that matches nowhere. A build sees only part of a project, and less with a warm cache, so the files on
// disk have the last word.
import fs from "node:fs";
import type { Project } from "@weftwork/config";
import type { AdviceEntry } from "@weftwork/engine";
import { filesOf, surveyFile } from "./files.js";

/** `woven` has the advice of each file that the build has been through. */
export function unmatchedAdvice(project: Project, woven = new Map<string, number[]>()): AdviceEntry[] {
  const { advice } = project.config;
  const open = new Set(advice.flatMap(({ optional }, id) => (optional ? [] : [id])));
  for (const id of [...woven.values()].flat()) open.delete(id);

  for (const file of open.size > 0 ? filesOf(project) : []) {
    if (open.size === 0) break;
    if (woven.has(file)) continue;
    const possible = project.config.possibleAdvice(project.pathOf(file), fs.readFileSync(file, "utf8"));
    if (!possible.some((id) => open.has(id))) continue;
    for (const { matches } of surveyFile(project, file, "advised").places)
      matches.forEach((it) => open.delete(it.advice));
  }
  return advice.filter((_, id) => open.has(id));
}

export function describeUnmatched({ place, name, when, pointcut }: AdviceEntry): string {
  return `${place}: "${name}" matches nothing: ${when} ${pointcut}`;
}
