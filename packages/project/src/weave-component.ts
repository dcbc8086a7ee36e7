// Weaves the scripts of a Vue, Svelte or Astro component in place. The markup stays as it is, on its own lines.
import type * as Mapping from "@jridgewell/trace-mapping";
import { WeftworkError, isError } from "@weftwork/engine";
import { lazy } from "@weftwork/files";
import { eachScript, markupFindings } from "@weftwork/survey";
import type { Output } from "./output.js";
import { weaveScript, type TextInput, type WovenFile } from "./weave-script.js";

const mapping = lazy<typeof Mapping>("@jridgewell/trace-mapping");

export function weaveComponent(input: TextInput): WovenFile {
  const { project, filename, source, sourceMap = true } = input;
  const weave = project.interest(filename, source) !== undefined;
  const scripts = weave ? eachScript(input, (it) => ({ ...it, ...weaveScript({ ...it, keepsLines: true }) })) : [];
  const inMarkup = markupFindings(input);
  if (inMarkup.some(isError)) throw WeftworkError.of(inMarkup.filter(isError));
  const woven = {
    advised: scripts.flatMap(({ advised }) => advised),
    annotated: scripts.flatMap(({ annotated }) => annotated),
    warnings: [...scripts.flatMap(({ warnings }) => warnings), ...inMarkup],
  };
  const joined = new Joined(source);
  for (const { start, end, block, output } of scripts)
    if (output && block.form !== "inline") joined.replace(start, end, output);
  if (joined.code === "") return woven;

  joined.copyUpTo(source.length);
  const map = { version: 3 as const, sources: [filename], sourcesContent: [source], names: [] };
  const encode = (): string =>
    mapping().encodedMappings(mapping().presortedDecodedMap({ ...map, mappings: joined.lines }));
  return { ...woven, output: { code: joined.code, map: sourceMap ? { ...map, mappings: encode() } : undefined } };
}

function positionIn(text: string, offset = text.length): [line: number, column: number] {
  const lines = text.slice(0, offset).split("\n");
  return [lines.length - 1, lines.at(-1)?.length ?? 0];
}

/** The woven text so far, and its map. */
class Joined {
  code = "";
  readonly lines: Mapping.SourceMapSegment[][] = [];
  private copied = 0;

  constructor(private readonly source: string) {}

  copyUpTo(end: number): void {
    const [firstLine, firstColumn] = positionIn(this.source, this.copied);
    const text = this.source.slice(this.copied, end);
    const segments = text.split("\n").map((line, n) =>
      [...line.matchAll(/\w+|\S/g)].map(({ index }): Mapping.SourceMapSegment => {
        const column = index + (n === 0 ? firstColumn : 0);
        return [column, 0, firstLine + n, column];
      }),
    );
    this.add(text, segments, firstColumn);
    this.copied = end;
  }

  /** The script's woven code starts with blanks in place of all that comes before it. */
  replace(start: number, end: number, { code, map }: Output): void {
    this.copyUpTo(start);
    const [line, column] = positionIn(this.source, start);
    const segments = map ? mapping().decodedMappings(new (mapping().TraceMap)(map)).slice(line) : [];
    // Astro's closing fence must start a line.
    const ending = this.source[end - 1] === "\n" && !code.endsWith("\n") ? "\n" : "";
    this.add(code.slice(start) + ending, segments, column);
    this.copied = end;
  }

  /** In the first line of `segments`, the text starts at `column`. */
  private add(text: string, segments: readonly Mapping.SourceMapSegment[][], column: number): void {
    const [line, here] = positionIn(this.code);
    while (this.lines.length < line + segments.length) this.lines.push([]);
    for (const [n, all] of segments.entries())
      for (const [at, ...origin] of all)
        this.lines[line + n]?.push([n === 0 ? at - column + here : at, ...origin] as Mapping.SourceMapSegment);
    this.code += text;
  }
}
