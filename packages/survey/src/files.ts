// Asks the engine about a project's files, without weaving them.
import path from "node:path";
import { findConfig, type Project } from "@weftwork/config";
import {
  KINDS,
  WeftworkError,
  type Diagnostic,
  type Kind,
  type Place,
  type Query,
  type Survey,
  type Undecided,
} from "@weftwork/engine";
import { isComponent, isInside, readText, realPath } from "@weftwork/files";
import { settle, type FileInput } from "./needs.js";
import { eachScript, markupFindings } from "./scripts.js";

/** Goes through a list, and may tell someone how far it is. */
export type Progress = (label: string, files: string[]) => Iterable<string>;

export interface Surveyed {
  /** From the config's folder. */
  path: string;
  source: string;
  places: Place[];
  undecided: Undecided[];
  /** The `annotate` entries that take effect. */
  annotated: number[];
  diagnostics: Diagnostic[];
}

/** The real paths of the files that a build weaves by this config. Those under a nearer config are left to that one. */
export function filesOf(project: Project, isWanted?: (file: string) => boolean): string[] {
  return governedBy(project, [...new Set(project.includedFiles(isWanted).map(realPath))]);
}

export function governedBy(project: Project, files: string[]): string[] {
  const own = findConfig(project.root);
  const verdicts = new Map<string, boolean>();
  return files.filter((file) => {
    const folder = path.dirname(file);
    const isOwn = (): boolean => !isInside(file, project.root) || findConfig(project.root, file) === own;
    if (!verdicts.has(folder)) verdicts.set(folder, own !== project.file || isOwn());
    return verdicts.get(folder);
  });
}

/** By default it looks at the kinds of join point that a build would. A file that does not parse has that as its error. */
export function surveyFile(project: Project, filename: string, query: Query, kinds?: readonly Kind[]): Surveyed {
  return surveyText(project, filename, readText(filename) ?? "", query, kinds);
}

export function surveyText(
  project: Project,
  filename: string,
  source: string,
  query: Query = "advised",
  kinds: readonly Kind[] = KINDS,
): Surveyed {
  const request = { query, kinds: query === "advised" ? undefined : [...kinds] };
  const surveyed: Surveyed = {
    path: project.pathOf(filename),
    source,
    places: [],
    undecided: [],
    annotated: [],
    diagnostics: [],
  };
  const survey = (input: FileInput): Survey[] =>
    [settle(input, (subject) => project.config.survey({ subject, ...request }, input.source)) ?? []].flat();
  try {
    const input = { project, filename, source };
    if (isComponent(filename) && query === "advised" && !project.interest(filename, source)) return surveyed;
    const all = isComponent(filename) ? eachScript(input, survey).flat() : survey(input);
    return {
      ...surveyed,
      places: all.flatMap(({ places }) => places),
      annotated: all.flatMap(({ annotated }) => annotated),
      undecided: all.flatMap(({ undecided }) => undecided),
      diagnostics: [
        ...all.flatMap(({ diagnostics }) => diagnostics),
        ...(isComponent(filename) ? markupFindings(input) : []),
      ],
    };
  } catch (error) {
    if (!(error instanceof WeftworkError)) throw error;
    return { ...surveyed, diagnostics: error.diagnostics };
  }
}
