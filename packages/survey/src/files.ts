// Asks the engine about a project's files, without weaving them.
import fs from "node:fs";
import path from "node:path";
import { collect, withIndex } from "@weftwork/babel-plugin";
import { findConfig, parseSource, type Project } from "@weftwork/config";
import { KINDS, WeftworkError, type Diagnostic, type Kind, type Place, type Query } from "@weftwork/engine";

/** Goes through a list, and may tell someone how far it is. */
export type Progress = (label: string, files: string[]) => Iterable<string>;

export interface Surveyed {
  /** From the config's folder. */
  path: string;
  source: string;
  places: Place[];
  diagnostics: Diagnostic[];
}

/** The files that a build weaves by this config. Those under a nearer config are left to that one. */
export function filesOf(project: Project): string[] {
  const own = findConfig(project.root);
  const verdicts = new Map<string, boolean>();
  return project.includedFiles().filter((file) => {
    const folder = path.dirname(file);
    if (!verdicts.has(folder)) verdicts.set(folder, own !== project.file || findConfig(project.root, file) === own);
    return verdicts.get(folder);
  });
}

/** By default it looks at the kinds of join point that a build would. A file that does not parse has that as its error. */
export function surveyFile(project: Project, filename: string, query: Query, kinds?: readonly Kind[]): Surveyed {
  const [place, source] = [project.pathOf(filename), fs.readFileSync(filename, "utf8")];
  const wanted = kinds ?? (query === "advised" ? project.config.interest(place, source) : KINDS);
  const surveyed: Surveyed = { path: place, source, places: [], diagnostics: [] };
  if (!wanted) return surveyed;
  try {
    const { facts } = collect(parseSource(place, source), source, wanted);
    const { places, diagnostics } = withIndex({ project, filename, source }, facts, (request) =>
      project.config.survey(request, source, query),
    );
    return { ...surveyed, places, diagnostics };
  } catch (error) {
    if (!(error instanceof WeftworkError)) throw error;
    return { ...surveyed, diagnostics: [{ severity: "error", message: error.message }] };
  }
}
