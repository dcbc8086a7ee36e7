// Writes the patterns that Jest matches paths with. On Windows, Jest turns each `/` of a pattern into a separator, and
// so it does each `\` that escapes nothing special. So a separator is written `/`, and only what is special is escaped.
import { toPosix } from "@weftwork/files";

/** Matches each path that has this in it. */
export function patternOfPath(part: string): string {
  return toPosix(part).replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

/** The pattern, but for the files of these packages, whose names may be globs. */
export function sparing(packages: string[], pattern: string): string {
  const names = packages.map((name) =>
    name
      .replaceAll(".", "\\.")
      .replaceAll("*", "[^/]*")
      .replace(/\{(.*)\}/, "($1)")
      .replaceAll(",", "|"),
  );
  // Jest takes a last `\` for a separator, but here it would escape the bracket.
  const closed = pattern.replace(/(?<!\\)\\$/, "/");
  return `^(?!.*/node_modules/(${names.join("|")})/).*(${closed})`;
}
