// Tells which advised places of the sources a built file has code from.
import path from "node:path";
import { fileURLToPath } from "node:url";
import { eachMapping, originalPositionFor } from "@jridgewell/trace-mapping";
import type { Place } from "@weftwork/engine";
import { isDependency, isFile, isWeavable, realPath, toPosix } from "@weftwork/files";
import { sourceMapUrlOf } from "@weftwork/syntax";
import { mapOf, readOutput, type LocatedMap, type Output } from "./output.js";
import { holds, siteNameOf, type Source, type Sources } from "./sources.js";

export interface Presence {
  /** The sources that it is known to be made from, with their places that it has. */
  certain: Map<Source, Place[]>;
  /** Its source map does not account for all of it. */
  isOpaque: boolean;
  /** The files that its map ends at and that the config leaves out. Each may be an earlier tool's bundle of the sources. */
  leftOut: Source[];
}

/** Lines count from 1 and columns from 0, as in a source map. */
interface Position {
  line: number;
  column: number;
}

/** A text that some of the output was made from, and that no further map explains. */
interface Origin {
  name: string;
  /** Set where the text is that of a file on disk. */
  source?: Source;
  positions: Position[];
}

/**
 * Follows the positions `wanted` of a map's own file, or else all of them. Where they lead to what an earlier tool wrote,
 * it goes on through that file's map. `passed` has the files on the way.
 */
function originsOf(
  { map, folder }: LocatedMap,
  sources: Sources,
  wanted?: Position[],
  passed: string[] = [],
): Origin[] {
  const bySource = new Map<string, Position[]>();
  const add = (name: string | null, line: number | null, column: number | null): void => {
    if (name === null || line === null || column === null) return;
    if (!bySource.has(name)) bySource.set(name, []);
    bySource.get(name)?.push({ line, column });
  };
  if (!wanted) eachMapping(map, (it) => add(it.source, it.originalLine, it.originalColumn));
  for (const position of wanted ?? []) {
    const { source, line, column } = originalPositionFor(map, position);
    add(source, line, column);
  }
  return map.resolvedSources.flatMap((name, n): Origin[] => {
    const positions = bySource.get(name) ?? [];
    const file = sourceFileOf(name, folder, sources);
    const source = file === undefined ? undefined : sources.get(file);
    const content = map.sourcesContent?.[n];
    // Its positions may be in some other text: an older version, or another tool's output.
    if (!source || (content && normal(content) !== normal(source.source))) return [{ name, positions }];
    const mayBeBuilt = source.places.length === 0 && !isDependency(source.file) && !passed.includes(source.file);
    const [earlier] = mayBeBuilt ? mapOf(source.file, sourceMapUrlOf(source.source)) : [];
    return earlier ? originsOf(earlier, sources, positions, [...passed, source.file]) : [{ name, source, positions }];
  });
}

export function presenceIn(output: Output, sources: Sources, folder: string): Presence {
  const certain = new Map<Source, Place[]>();
  const origins = output.maps.flatMap((map) => originsOf(map, sources));
  const leftOut: Source[] = [];
  let isOpaque = output.maps.length === 0;
  for (const { name, source, positions } of origins) {
    if (!source) {
      isOpaque ||= positions.length > 0 && !isDependency(name) && isWeavable(name);
      continue;
    }
    const form = source.project.leftOut(source.file)?.scope.form;
    if (form && form !== "aspect" && !isDependency(source.file) && positions.length > 0) leftOut.push(source);
    const hasColumns = positions.some(({ column }) => column > 0);
    const isMapped = (place: Place): boolean =>
      positions.some(({ line, column }) =>
        holds(place, line, hasColumns || line > place.line ? column + 1 : place.column),
      );
    certain.set(source, [...new Set([...(certain.get(source) ?? []), ...source.places.filter(isMapped)])]);
  }
  const twin = isOpaque ? twinOf(output, sources, folder) : undefined;
  if (twin && !certain.has(twin)) {
    const isKept = (place: Place): boolean =>
      output.names.has(siteNameOf(place)) || seemsPresent(place, output, sources);
    // With one function of the file there by name, it has been compiled and not shaken.
    certain.set(twin, twin.places.some(isKept) || twin.places.every(({ end }) => !end) ? twin.places : []);
  }
  return { certain, isOpaque, leftOut };
}

/** Whether a file that is no source, such as a framework's own, has traces of the advised code. */
export function holdsAdvisedCode({ file }: Source, sources: Sources): boolean {
  if (sources.has(file) || !/\.[cm]?js$/.test(file)) return false;
  const built = readOutput(file);
  const isThere = (place: Place): boolean => seemsPresent(place, built, sources);
  return built.sites.length > 0 || sources.advised().some(({ places }) => places.some(isThere));
}

/** By what a minifier keeps: the strings that only this function has, or else its name. */
export function seemsPresent(place: Place, output: Output, sources: Sources): boolean {
  const { strings, names } = sources.signsOf(place);
  const kept = [...strings].filter((text) => output.strings.has(text));
  return strings.size > 0 ? kept.length * 2 > strings.size : [...names].some((name) => output.names.has(name));
}

function normal(text: string): string {
  return text
    .replace(/^\ufeff/, "")
    .replaceAll("\r\n", "\n")
    .trimEnd();
}

/** Tools write these as `../src/a.ts`, `webpack://app/./src/a.ts`, `turbopack:///[project]/src/a.ts` and more. */
function sourceFileOf(name: string, folder: string, { files }: Sources): string | undefined {
  const plain = name.startsWith("file:") ? fileURLToPath(name) : name.replace(/\?.*$/, "");
  const direct = path.resolve(folder, plain);
  if (!isWeavable(direct)) return undefined;
  if (isFile(direct)) return realPath(direct);
  const tail = decodeURI(plain.replace(/%(?![0-9a-f]{2})/gi, "%25")).split(/[\\/]/);
  const candidates = files.filter((file) => path.basename(file) === tail.at(-1));
  return isDependency(plain) && !candidates.some(isDependency)
    ? undefined
    : closest(candidates, tail, Math.min(2, tail.length));
}

/** The source that a file with no map was compiled from, as `dist/a/b.js` is from `src/a/b.ts`. */
function twinOf(output: Output, sources: Sources, folder: string): Source | undefined {
  const stem = (file: string): string => file.replace(/\.\w+$/, "");
  const tail = toPosix(stem(path.relative(folder, output.file))).split("/");
  const named = sources.files
    .filter((file) => stem(path.basename(file)) === tail.at(-1))
    .map((file) => sources.get(file));
  const woven = named.filter(({ path }) => output.sites.some(({ file }) => file === path));
  const candidates = (woven.length > 0 ? woven : named).filter(({ project, file }) => project.includes(file));
  const best = closest(
    candidates.map(({ file }) => stem(file)),
    tail,
    1,
  );
  return candidates.find(({ file }) => stem(file) === best);
}

/** The file whose path ends with the most of `tail`, and at least `least`. Of several, the one nearest to the root. */
function closest(files: string[], tail: string[], least: number): string | undefined {
  const reversed = tail.filter((it) => it !== ".").reverse();
  const score = (file: string): number => {
    const own = file.split(path.sep).reverse();
    const differs = reversed.findIndex((segment, n) => segment !== own[n]);
    return differs < 0 ? reversed.length : differs;
  };
  const [best] = files.toSorted((a, b) => score(b) - score(a) || a.split(path.sep).length - b.split(path.sep).length);
  return best !== undefined && (score(best) >= least || files.length === 1) ? best : undefined;
}
