// Tells which advised places of the sources a built file has code from.
import path from "node:path";
import { fileURLToPath } from "node:url";
import { eachMapping } from "@jridgewell/trace-mapping";
import type { Place } from "@weftwork/engine";
import { isDependency, isFile, isWeavable, realPath, toPosix } from "@weftwork/files";
import type { Output } from "./output.js";
import { holds, siteNameOf, type Source, type Sources } from "./sources.js";

export interface Presence {
  /** The sources that it is known to be made from, with their places that it has. */
  certain: Map<Source, Place[]>;
  /** Its source map does not account for all of it. */
  isOpaque: boolean;
}

export function presenceIn(output: Output, sources: Sources, folder: string): Presence {
  const certain = new Map<Source, Place[]>();
  let isOpaque = output.maps.length === 0;
  for (const { map, folder } of output.maps) {
    const positions = new Map<string, [line: number, column: number][]>();
    eachMapping(map, ({ source, originalLine, originalColumn }) => {
      if (source === null) return;
      if (!positions.has(source)) positions.set(source, []);
      positions.get(source)?.push([originalLine, originalColumn + 1]);
    });
    for (const [n, name] of map.resolvedSources.entries()) {
      const [file, mapped = []] = [sourceFileOf(name, folder, sources), positions.get(name)];
      const source = file === undefined ? undefined : sources.get(file);
      const content = map.sourcesContent?.[n];
      if (!source || (content && normal(content) !== normal(source.source))) {
        // Its positions are in some other text: an older version, or another tool's output.
        isOpaque ||= mapped.length > 0 && !isDependency(name) && isWeavable(name);
        continue;
      }
      const hasColumns = mapped.some(([, column]) => column > 1);
      const isMapped = (place: Place): boolean =>
        mapped.some(([line, column]) => holds(place, line, hasColumns || line > place.line ? column : place.column));
      certain.set(source, [...new Set([...(certain.get(source) ?? []), ...source.places.filter(isMapped)])]);
    }
  }
  const twin = isOpaque ? twinOf(output, sources, folder) : undefined;
  if (twin && !certain.has(twin)) {
    const isKept = (place: Place): boolean =>
      output.names.has(siteNameOf(place)) || seemsPresent(place, output, sources);
    // With one function of the file there by name, it has been compiled and not shaken.
    certain.set(twin, twin.places.some(isKept) || twin.places.every(({ end }) => !end) ? twin.places : []);
  }
  return { certain, isOpaque };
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
