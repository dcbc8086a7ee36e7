// Reports advice that a file should get, but does not get from this build.
import type { Project } from "@weftwork/config";
import {
  diagnostic,
  errorIfGuard,
  extrasOf,
  warning,
  type Code,
  type Diagnostic,
  type Extras,
  type Place,
} from "@weftwork/engine";
import { isTypeScript, textIfPresent } from "@weftwork/files";
import { surveyFile, surveyText } from "@weftwork/survey";

const ASKS_IN_VAIN: Code[] = [
  "annotation-without-effect",
  "aspect-left-out",
  "aspects-not-listed",
  "file-left-out",
  "ignored-annotation",
  "misspelt-annotation",
  "wrong-target",
];
const EXTRAS: Extras[] = ["none", "decorators", "types"];

/** For a file that the program has, and that the weaver was never shown. `why` completes "…is not woven, as". */
export function unshown(project: Project, file: string, why: string, remedy: string): Diagnostic[] {
  const { path, source, places, diagnostics } = surveyFile(project, file, "advised");
  // What the file asks for in vain is worth saying all the same, but not that it does not parse.
  if (places.length === 0) return diagnostics.filter(({ code }) => ASKS_IN_VAIN.includes(code));
  return project.config.applyRules(missing(project, path, places, why, remedy), { path, content: source });
}

/** For an included file that reached the weaver as `received`, where the disk has `written`. `received` is not woven yet. */
export function lostOnTheWay(
  project: Project,
  file: string,
  written: string,
  received: string,
  remedy = "List Weftwork's plugin first, and compile in a later step.",
): Diagnostic[] {
  const isSame = written.replace(/^\ufeff/, "") === received.replace(/^\ufeff/, "");
  if (isSame || !project.interest(file, written)) return [];
  const { path, places } = surveyText(project, file, written);
  const got = surveyText(project, file, received).places;
  if (places.length + got.length > 0 && isTypeScript(file) && hasLostSyntax(path, written, received)) {
    const cause = "Another plugin removed this file's types before Weftwork ran, and weaving depends on them.";
    return [diagnostic("error", "host-setup", path, cause, remedy)];
  }
  const keyOf = ({ joinPoint }: Place, { advice }: Match): string => `${advice} ${joinPoint}`;
  const kept = new Set(got.flatMap((place) => place.matches.map((match) => keyOf(place, match))));
  const lost = withMatches(places, (place, match) => !kept.has(keyOf(place, match)));
  const found = missing(project, path, lost, "another plugin changed the file before Weftwork ran", remedy);
  return project.config.applyRules(found, { path, content: written });
}

/** For a file that the program's `own` config includes, and that a `nearer` one governs. Only guards are worth a word. */
export function overruled(own: Project | undefined, nearer: Project, file: string): Diagnostic[] {
  if (!own || own.file === nearer.file || !own.includes(file)) return [];
  const placesOf = (project: Project): Place[] => surveyFile(project, file, "advised").places;
  const keyOf = ({ config }: Project, { line, column }: Place, { advice }: Match): string =>
    `${line}:${column} ${config.advice[advice]?.name}`;
  const wanted = withMatches(placesOf(own), (_, { guard }) => guard);
  if (wanted.length === 0) return [];
  const got = nearer.includes(file) ? placesOf(nearer) : [];
  const kept = new Set(got.flatMap((place) => place.matches.map((match) => keyOf(nearer, place, match))));
  const lost = withMatches(wanted, (place, match) => !kept.has(keyOf(own, place, match)));
  const why = `${own.pathOf(nearer.file ?? nearer.root)} is nearer to it`;
  const remedy = `Add the aspect to that config. If the file is to go without it, add it to "exclude" in ${own.provenance.name}.`;
  const path = own.pathOf(file);
  const found = missing(own, path, lost, why, remedy).map((it): Diagnostic => ({ ...it, severity: "warning" }));
  return own.config.applyRules(found, { path, content: textIfPresent(file) ?? "" });
}

type Match = Place["matches"][number];

/** The places that have such a match, with only those. */
function withMatches(places: Place[], isWanted: (place: Place, match: Match) => boolean): Place[] {
  return places
    .map((place) => ({ ...place, matches: place.matches.filter((match) => isWanted(place, match)) }))
    .filter(({ matches }) => matches.length > 0);
}

/** One message for the file: at its first guard, or else at its first place. */
function missing(project: Project, path: string, places: Place[], why: string, remedy: string): Diagnostic[] {
  const place = places.find(({ matches }) => matches.some(({ guard }) => guard)) ?? places[0];
  const match = place?.matches.find(({ guard }) => guard) ?? place?.matches[0];
  if (!place || !match) return [];
  const more = places.length > 1 ? ` and ${places.length - 1} more` : "";
  const cause = `"${project.config.advice[match.advice]?.name}" is not woven at ${place.joinPoint}${more}, as ${why}.`;
  const where = { file: path, line: place.line, column: place.column };
  return [errorIfGuard(match.guard, warning("unwoven-code", where, cause, remedy))];
}

/** Types, or decorators, that `written` has and `received` has not. */
function hasLostSyntax(path: string, written: string, received: string): boolean {
  const amount = (source: string): number => EXTRAS.indexOf(extrasOf(path, source));
  return amount(received) < amount(written);
}
