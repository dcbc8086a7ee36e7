// Writes a selection as one pattern over absolute paths. Go and Rust read it too, so it has no flags and no lookaround.
import path from "node:path";
import type { Selection } from "@weftwork/project";

/** The pattern nests a group for each character of a folder, and the hosts limit the depth and the size. */
const LONGEST_FOLDER = 160;
const LONGEST_PATTERN = 60_000;

/** Matches all that the driver must be shown. Gives nothing where not each of the three languages could read it. */
export function filterFor({ folders, names }: Selection, separator = path.sep): RegExp | undefined {
  const isReadable = (folder: string): boolean => folder.length <= LONGEST_FOLDER && !/[\ud800-\udfff]/.test(folder);
  if (folders.length === 0 || !folders.every(isReadable)) return undefined;
  // On Windows, some hosts write paths with slashes.
  const slash = separator === "/" ? "/" : String.raw`/\\`;
  const classOf = (char: string): string => (char === separator ? slash : escaped(char));
  const starts = folders.map((it) => [...(it.endsWith(separator) ? it : it + separator)].map(classOf));
  const inside = starts.map((start) => start.map((it) => `[${it}]`).join(""));
  // A file system may take a name in another case, and compose its accents in another way.
  const spelled = names.filter((name) => /^[ -~]+$/.test(name)).map((name) => [...name].map(inAnyCase).join(""));
  const wanted = String.raw`(?:.*[${slash}])?(?:\.|(?:${spelled.join("|")})(?:[${slash}?#]|$))`;
  const pattern = `^(?:${startingWithNone(starts)}|(?:${inside.join("|")})(?:${wanted}|.*[^ -~]))`;
  return pattern.length > LONGEST_PATTERN ? undefined : new RegExp(pattern);
}

/** Each start is a list of what stands in character classes. None is the beginning of another. */
function startingWithNone(starts: string[][]): string {
  const firsts = [...new Set(starts.map(([first]) => first))];
  const further = firsts.flatMap((first) => {
    const rests = starts.filter((start) => start[0] === first).map((start) => start.slice(1));
    return rests.some((rest) => rest.length === 0) ? [] : `[${first}]${startingWithNone(rests)}`;
  });
  return `(?:${["$", `[^${firsts.join("")}]`, ...further].join("|")})`;
}

function inAnyCase(char: string): string {
  return /[a-z]/i.test(char) ? `[${char.toLowerCase()}${char.toUpperCase()}]` : escaped(char);
}

function escaped(char: string): string {
  return /[\w\x80-\uffff]/.test(char) ? char : `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`;
}
