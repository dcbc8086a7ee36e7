// The source map that a file has of its own, as compiled code does.
import path from "node:path";
import type Remapping from "@jridgewell/remapping";
import { lazy, textIfPresent } from "@weftwork/files";
import type { SourceMap } from "@weftwork/project";
import { sourceMapUrlOf } from "@weftwork/syntax";

export const remapping = lazy<typeof Remapping>("@jridgewell/remapping");

/** The JSON at the URL of a `sourceMappingURL` comment in `file`, and the folder that its paths start at. */
export function readMap(file: string, url: string): [json: string, folder: string] | undefined {
  const [inline, isBase64, data = ""] = /^data:[^,]*?(;base64)?,(.*)$/.exec(url) ?? [];
  const place = inline ? file : path.resolve(path.dirname(file), decodeURIComponent(url));
  const json = !inline
    ? textIfPresent(place)
    : isBase64
      ? Buffer.from(data, "base64").toString()
      : decodeURIComponent(data);
  return json ? [json, path.dirname(place)] : undefined;
}

/** Makes `map`, which leads to `source`, lead on to what that was compiled from. A damaged map counts as none. */
export function throughInputMap(map: SourceMap, file: string, source: string): SourceMap {
  const url = sourceMapUrlOf(source);
  try {
    const [json, folder = ""] = (url && readMap(file, url)) || [];
    if (!json) return map;
    const whole = remapping()([map, json], () => null);
    const sources = whole.sources.map((it) => (/^\w\w+:/.test(it ?? "") ? it : path.resolve(folder, it ?? "")));
    return { ...whole, sources } as SourceMap;
  } catch {
    return map;
  }
}
