// `weftwork verify`
import fs from "node:fs";
import path from "node:path";
import { currentEnvironment, describeEnvironment, type Project } from "@weftwork/config";
import {
  WeftworkError,
  diagnostic,
  errorIfGuard,
  isError,
  warning,
  type Diagnostic,
  type Place,
} from "@weftwork/engine";
import { realPath } from "@weftwork/files";
import { commandDriver } from "@weftwork/project";
import { globSync } from "tinyglobby";
import type { Command } from "../arguments.js";
import { distinct, printDiagnostics, asJson } from "../diagnostics.js";
import { withProgress } from "../progress.js";
import { green, printJson, red } from "../terminal.js";
import { count, shown } from "../wording.js";
import { readOutput, type Output } from "./output.js";
import { holdsAdvisedCode, presenceIn, seemsPresent } from "./presence.js";
import { Sources, siteNameOf, type Source } from "./sources.js";

const BUILD_AGAIN = "Build with Weftwork's plugin, from these sources and for this environment.";
const ADD_MAPS = "Build with source maps, which can be deleted afterwards.";

export function verify({ operand, options: { config, json, strict, mode } }: Command): void {
  const environment = currentEnvironment(mode ? [mode, "--mode"] : undefined);
  const driver = commandDriver(config, { environment });
  const project = driver.project();
  const [target, files] = outputsIn(operand);
  const sources = new Sources(project, target, (filename) => driver.project(filename));
  const folder = files.includes(target) ? path.dirname(target) : target;
  const diagnostics = project.warnings();
  /** The places that have their advice somewhere, and those that lack it somewhere. */
  const [woven, reported] = [new Set<Place>(), new Set<Place>()];
  const opaque: Output[] = [];
  const withSites: Output[] = [];
  const withLeftOut = new Map<Output, Source[]>();
  let isRecognised = false;
  let mapsToSources = false;

  const judge = (source: Source, place: Place, output: Output, verb = "is"): void => {
    const missing = missingAdvice(source, place, output);
    if (missing.length === 0) return void woven.add(place);
    reported.add(place);
    const cause = `${place.joinPoint} ${verb} in ${shown(output.file)} without its advice: ${missing.join(", ")}.`;
    const remedy = verb === "is" ? BUILD_AGAIN : `${BUILD_AGAIN} If this is other code, a source map will show that.`;
    const where = {
      file: shown(path.resolve(source.project.root, source.path)),
      line: place.line,
      column: place.column,
    };
    const isGuarded = place.matches.some(({ guard }) => guard);
    const found = errorIfGuard(isGuarded, diagnostic("error", "unwoven-code", where, cause, remedy));
    diagnostics.push(...source.project.config.applyRules([found]));
  };

  for (const file of withProgress("Verifying", files)) {
    const output = readOutput(file);
    const { certain, isOpaque, leftOut } = presenceIn(output, sources, folder);
    for (const [source, places] of certain) {
      diagnostics.push(...source.diagnostics.filter(isError));
      places.forEach((place) => judge(source, place, output));
    }
    isRecognised ||= output.sites.length > 0 || (certain.size > 0 && !isOpaque);
    mapsToSources ||= !isOpaque && [...certain.keys()].some(({ project, file }) => project.includes(file));
    if (output.sites.length > 0) withSites.push(output);
    if (isOpaque) opaque.push(output);
    else if (leftOut.length > 0) withLeftOut.set(output, leftOut);
  }
  // The maps of a second bundler may lead no further than to what the first one wrote.
  for (const [output, leftOut] of withLeftOut) {
    if (!mapsToSources || leftOut.some((source) => holdsAdvisedCode(source, sources))) opaque.push(output);
  }

  const advised = sources.advised();
  const open = (): [Source, Place][] =>
    advised.flatMap((source) =>
      source.places.filter((it) => !woven.has(it) && !reported.has(it)).map((it): [Source, Place] => [source, it]),
    );
  for (const [source, place] of open()) {
    const holder = withSites.find((output) => sitesOf(source, place, output).length > 0);
    if (holder) judge(source, place, holder);
  }
  if (opaque.length > 0 && open().length > 0) sources.discountSignsOf(woven);
  for (const [source, place] of open()) {
    const seeming = opaque.find((output) => seemsPresent(place, output, sources));
    if (seeming) judge(source, place, seeming, "seems to be");
  }
  const undecided = opaque.length > 0 ? open().length : 0;
  const isEmpty = woven.size + reported.size === 0;
  if (!isRecognised && reported.size === 0 && (undecided > 0 || opaque.length === 0)) {
    const cause = "Nothing here is woven, and nothing shows which of the project's sources it was built from.";
    diagnostics.push(
      diagnostic("error", "invalid-option", operand, cause, `Name the folder that the build writes. ${ADD_MAPS}`),
    );
  } else if (isEmpty) {
    diagnostics.push(...nothingVerified(operand, project, advised));
  }

  const all = distinct(diagnostics);
  const ok = !all.some(isError) && !(strict && all.length + undecided > 0);
  process.exitCode = ok ? 0 : 1;
  const { name, source = null } = project.environment;
  const figures = { files: files.length, woven: woven.size, unwoven: reported.size, undecided };
  if (json) return printJson({ ok, environment: { name, source }, ...figures, diagnostics: all.map(asJson) });
  printDiagnostics(all);
  if (undecided > 0)
    console.log(
      `No trace of ${count(undecided, "advised place")} was found, but only a source map can show that code is absent.`,
    );
  console.log(`The environment is ${describeEnvironment(project.environment)}.`);
  const verdict = `${count(woven.size, "place")} woven, ${reported.size} not.`;
  console.log(`Verified ${count(files.length, "file")}: ${(ok ? green : red)(verdict)}`);
}

/** For an output in which no place was found. `advised` are the sources that have some. */
function nothingVerified(operand: string, project: Project, advised: Source[]): Diagnostic[] {
  const [source] = advised;
  const [place] = source?.places ?? [];
  if (!source || !place) {
    const cause = "No advice matches in the sources, so there is nothing to verify.";
    return project.config.applyRules([warning("unmatched-advice", operand, cause, "Run `weftwork check` to see why.")]);
  }
  const cause = `No advised place was found here, though the sources have some, such as ${place.joinPoint} in ${shown(source.file)}.`;
  const remedy = `Name the folder that holds the whole build. ${BUILD_AGAIN} ${ADD_MAPS}`;
  return [diagnostic("error", "unwoven-code", operand, cause, remedy)];
}

/** The real path of the folder or file, and the JavaScript there. */
function outputsIn(operand: string): [string, string[]] {
  const [stats, target] = [fs.statSync(operand, { throwIfNoEntry: false }), realPath(path.resolve(operand))];
  const remedy = "Build first, and name the folder that the build writes.";
  if (!stats) throw WeftworkError.at("invalid-option", operand, "There is no such folder or file.", remedy);
  const options = { cwd: target, dot: true, ignore: ["**/node_modules/**"] };
  const files = stats.isFile()
    ? [target]
    : globSync("**/*.{js,cjs,mjs,jsx}", options)
        .sort()
        .map((it) => path.join(target, it));
  if (files.length === 0) throw WeftworkError.at("invalid-option", operand, "There is no JavaScript here.", remedy);
  return [target, files];
}

/** An earlier step may have moved the lines, so these count only among places of one name. */
function sitesOf({ path, places }: Source, place: Place, { sites }: Output): Output["sites"] {
  const name = siteNameOf(place);
  const named = sites.filter(
    (site) => site.file === path && site.name === name && place.joinPoint.startsWith(`${site.kind}(`),
  );
  const hasNamesake = places.some((other) => other.line !== place.line && siteNameOf(other) === name);
  return hasNamesake ? named.filter(({ line }) => line === place.line) : named;
}

/** Woven code names each advice and its module, for the messages of the runtime. */
function missingAdvice(source: Source, place: Place, output: Output): string[] {
  const sites = sitesOf(source, place, output);
  const spells = (text: string, inside: string): boolean =>
    output.strings.has(text) || [...output.strings].some((it) => it.includes(inside));
  const hasGuards = place.guards.every((guard) => sites.some(({ annotations }) => annotations.includes(guard)));
  return place.matches.flatMap(({ advice, guard }) => {
    const { name = "", module = "" } = source.project.config.advice[advice] ?? {};
    const [method = "", file] = [name.split(".").at(-1), path.posix.normalize(module)];
    const isThere = sites.length > 0 && (hasGuards || !guard) && spells(method, `"${method}"`) && spells(file, file);
    return isThere ? [] : [name];
  });
}
