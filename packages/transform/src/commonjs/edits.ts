// Changes parts of a compiler's output, and moves its source map along.
import type * as TraceMapping from "@jridgewell/trace-mapping";
import { lazy } from "@weftwork/files";
import type { Output, SourceMap } from "@weftwork/project";

const traceMapping = lazy<typeof TraceMapping>("@jridgewell/trace-mapping");

/** Offsets count UTF-16 units. Where `start` is `end`, the text is inserted. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** The edits may not overlap. Insertions at the same offset keep their order. */
export function applyEdits({ code, map }: Output, edits: Edit[]): Output {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  let edited = "";
  let reached = 0;
  for (const { start, end, text } of sorted) {
    edited += code.slice(reached, start) + text;
    reached = end;
  }
  edited += code.slice(reached);
  return { code: edited, map: map && movedMap(map, sorted, lineStarts(code), lineStarts(edited)) };
}

function lineStarts(code: string): number[] {
  const starts = [0];
  for (let end = code.indexOf("\n"); end >= 0; end = code.indexOf("\n", end + 1)) starts.push(end + 1);
  return starts;
}

/** Segments and edits both come in the order of the text, so one walk serves both. */
function movedMap(map: SourceMap, edits: Edit[], oldLines: number[], newLines: number[]): SourceMap {
  const { TraceMap, decodedMappings, encodedMappings, presortedDecodedMap } = traceMapping();
  // Without the sources, whose paths the library would take long to resolve.
  const bare = { version: map.version, sources: [], names: [], mappings: map.mappings };
  const moved: TraceMapping.SourceMapSegment[][] = newLines.map(() => []);
  let passed = 0;
  let shift = 0;
  let newLine = 0;
  for (const [oldLine, segments] of decodedMappings(new TraceMap(bare)).entries()) {
    for (const segment of segments) {
      const offset = (oldLines[oldLine] ?? 0) + segment[0];
      let next = edits[passed];
      while (next && next.end <= offset) {
        shift += next.text.length - (next.end - next.start);
        next = edits[++passed];
      }
      const wasReplaced = next !== undefined && next.start < offset;
      if (wasReplaced) continue;
      while ((newLines[newLine + 1] ?? Infinity) <= offset + shift) newLine++;
      segment[0] = offset + shift - (newLines[newLine] ?? 0);
      moved[newLine]?.push(segment);
    }
  }
  return { ...map, mappings: encodedMappings(presortedDecodedMap({ ...bare, mappings: moved })) };
}
