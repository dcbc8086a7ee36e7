/** A source map of one source. */
export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

export interface Output {
  code: string;
  map: SourceMap | undefined;
}

/** For hosts that take only text. `url` replaces the name of its one source. */
export function withInlineMap({ code, map }: Output, url?: string): string {
  if (!map) return code;
  const encoded = Buffer.from(JSON.stringify(url ? { ...map, sources: [url] } : map)).toString("base64");
  // Spelled in one piece, tools would take this for the comment of this very file.
  return [`${code}\n//#`, `sourceMappingURL=data:application/json;base64,${encoded}\n`].join(" ");
}
