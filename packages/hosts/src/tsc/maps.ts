// tsc's source maps lead to the woven text. These lead on to the source.
import type { SourceMap } from "@weftwork/project";
import { remapping } from "@weftwork/transform";

const INLINE_MAP = /(?<=^\/\/# sourceMappingURL=data:application\/json;base64,)[\w+/=]+(?=\s*$(?![^]))/m;

/** `text` is that of the output file `name`. `woven` leads from the woven text to the source. */
export function leadToSource(name: string, text: string, woven: SourceMap): string {
  if (name.endsWith(".map")) return joined(text, woven);
  return text.replace(INLINE_MAP, (data) =>
    Buffer.from(joined(Buffer.from(data, "base64").toString(), woven)).toString("base64"),
  );
}

function joined(json: string, woven: SourceMap): string {
  const map = JSON.parse(json) as SourceMap;
  const { mappings, names } = remapping()([map, woven], () => null, true);
  return JSON.stringify({ ...map, names, mappings, sourcesContent: map.sourcesContent && woven.sourcesContent });
}
