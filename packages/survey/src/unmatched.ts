// Finds the advice and the `annotate` entries that do nothing in a build.
import type { Project } from "@weftwork/config";
import {
  errorIfGuard,
  warning,
  type AdviceEntry,
  type AnnotateEntry,
  type Diagnostic,
  type Effects,
} from "@weftwork/engine";
import { readText, realPath } from "@weftwork/files";
import { filesOf, surveyText } from "./files.js";
import { typeFindings } from "./type-names.js";

const SEE_MISSES = "Run `weftwork check` to see the nearest misses.";

/** The files that a build has been through. The effects are missing where a host's cache stands for the weaving. */
export type Built = ReadonlyMap<string, Effects | undefined>;

/** What the passes of one build share. */
export interface OtherPasses {
  /** Notes what a pass has been through. `pass` is any object that stands for it. */
  add(pass: object, project: Project, built: Built): void;
  /** Those that no pass has given yet, and all errors. */
  unreported(project: Project, diagnostics: Diagnostic[]): Diagnostic[];
}

export interface Judging {
  /** The build has all the program's files, so it is worth a word if some advice matches only outside them. */
  isWhole?: boolean;
  onlyGuards?: boolean;
  /** The build may be one pass of several. */
  passes?: OtherPasses;
}

/** What has not been seen to do anything yet, by position in the config. */
class Open {
  readonly advice: Set<number>;
  readonly annotate: Set<number>;

  constructor(
    private readonly project: Project,
    onlyGuards: boolean,
  ) {
    const wanted = (entries: { required: boolean; optional?: boolean }[]): Set<number> =>
      new Set(entries.flatMap(({ required, optional }, id) => (optional || (onlyGuards && !required) ? [] : [id])));
    [this.advice, this.annotate] = [wanted(project.config.advice), wanted(project.config.annotate)];
  }

  get isEmpty(): boolean {
    return this.advice.size + this.annotate.size === 0;
  }

  /** Gives the advice that was open until now. */
  close({ advised, annotated }: Effects): number[] {
    annotated.forEach((id) => this.annotate.delete(id));
    return advised.filter((id) => this.advice.delete(id));
  }

  /** The same, with the effects worked out from the file on disk. */
  closeBy(file: string): number[] {
    const { project } = this;
    const source = this.isEmpty ? undefined : readText(file);
    const mayMatch = (text: string): boolean =>
      project.config.possibleAdvice(project.nameOf(file), text).some((id) => this.advice.has(id));
    if (source === undefined || (this.annotate.size === 0 && !mayMatch(source))) return [];
    return this.close(effectsOf(project, file, source));
  }
}

function effectsOf(project: Project, file: string, source: string): Effects {
  const { places, annotated } = surveyText(project, file, source);
  return { advised: places.flatMap(({ matches }) => matches.map(({ advice }) => advice)), annotated };
}

/** Gives what does nothing in any file, and the findings about advice that matches only in files outside the build. */
function search(project: Project, built: Built, onlyGuards: boolean): { open: Open; elsewhere: Diagnostic[] } {
  const open = new Open(project, onlyGuards);
  for (const effects of built.values()) if (effects) open.close(effects);
  for (const [file, effects] of built) if (!effects) open.closeBy(file);

  const others = open.isEmpty ? [] : filesOf(project, (file) => !built.has(realPath(file)));
  const elsewhere = others.flatMap((file) =>
    open.closeBy(file).map((id) => unbuilt(project.config.advice[id] as AdviceEntry, project.pathOf(file))),
  );
  return { open, elsewhere };
}

/** About the advice that matches only in files that the build does not have. */
export function unbuiltAdvice(project: Project, built: Built): Diagnostic[] {
  return project.config.applyRules(search(project, built, false).elsewhere);
}

/** A guard that matches nowhere, on disk either, is an error. All else is a warning. */
export function judge(project: Project, built: Built, { isWhole, onlyGuards = false }: Judging = {}): Diagnostic[] {
  const { advice, annotate } = project.config;
  const { open, elsewhere } = search(project, built, onlyGuards);
  const found = [
    ...advice.filter((_, id) => open.advice.has(id)).map((entry) => unmatchedAdvice(entry, SEE_MISSES)),
    ...annotate.filter((_, id) => open.annotate.has(id)).map(idleAnnotate),
    ...(isWhole ? elsewhere : []),
  ];
  return [...project.config.applyRules(found), ...(onlyGuards ? [] : typeFindings(project))];
}

export function unmatchedAdvice({ location, name, when, pointcut, required }: AdviceEntry, remedy: string): Diagnostic {
  const cause = `"${name}" matches nothing: ${when} ${pointcut}`;
  return errorIfGuard(required, warning("unmatched-advice", location, cause, remedy));
}

export function idleAnnotate({ location, name, pattern, required }: AnnotateEntry): Diagnostic {
  const cause = `"annotate" puts @${name} on nothing${required ? " that its advice reads" : ""}: ${pattern}`;
  const remedy =
    "Correct the pattern. A type pattern picks classes, and execution(...) picks functions, in the included files.";
  return errorIfGuard(required, warning("unmatched-advice", location, cause, remedy));
}

function unbuilt({ location, name, when, pointcut }: AdviceEntry, file: string): Diagnostic {
  const cause = `"${name}" matches nothing in this build: ${when} ${pointcut}`;
  const remedy = `It would match in ${file}, which the build did not weave. If that is as meant, set "optional": true on its aspect.`;
  return warning("unmatched-advice", location, cause, remedy);
}
