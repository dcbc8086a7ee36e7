// `weftwork report`
import fs from "node:fs";
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import { readIfPresent, writeAtomically } from "@weftwork/files";
import { filesOf, surveyFile, type Surveyed } from "@weftwork/survey";
import { commandDriver } from "@weftwork/project";
import type { Command } from "../arguments.js";
import { withProgress } from "../progress.js";
import { count } from "../wording.js";
import { GENERATOR, page } from "./page.js";

export function report({ options: { config, out = "weftwork-report.html" } }: Command): void {
  if (fs.existsSync(out) && !readIfPresent(out)?.includes(GENERATOR))
    throw WeftworkError.at(
      "invalid-option",
      out,
      "This is not an earlier report, and would be lost.",
      "Choose another --out.",
    );
  const project = commandDriver(config).project();
  const files = filesOf(project);
  const advised: Surveyed[] = [];
  const messages = new Set<string>();
  for (const file of withProgress("Reading", files)) {
    const surveyed = surveyFile(project, file, "advised");
    if (surveyed.places.length > 0) advised.push(surveyed);
    for (const { severity, message } of surveyed.diagnostics) messages.add(`${severity}: ${message}`);
  }
  writeAtomically(
    path.resolve(out),
    page({ advice: project.config.advice, advised, files: files.length, messages: [...messages] }),
  );
  console.log(
    `Wrote ${out}: ${advised.length} of ${count(files.length, "file")} ${advised.length === 1 ? "has" : "have"} advice.`,
  );
}
