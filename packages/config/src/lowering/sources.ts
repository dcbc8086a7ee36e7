// Where each part of a lowered config was written.
import type * as t from "@babel/types";
import type { LoweredFrom } from "@weftwork/engine";

/** The offsets count UTF-16 units. */
export interface ConfigSource {
  /** A JSON Pointer into the lowered config. */
  pointer: string;
  /** An absolute path. */
  file: string;
  start: number;
  end: number;
  /** Null for an item of an array, and for the whole config. */
  keyStart: number | null;
}

/** Where a value was written, and those of its parts that can be told, by key or position. */
export interface Written extends Omit<ConfigSource, "pointer"> {
  parts: Parts;
}

export type Parts = Partial<Record<string, Written>>;

export function writtenAt(file: string, node: t.Node, parts: Parts = {}): Written {
  return { file, start: node.start ?? 0, end: node.end ?? 0, keyStart: null, parts };
}

/** With more parts, which win over its own. */
export function withParts(written: Written, parts: Parts | undefined): Written {
  return { ...written, parts: { ...written.parts, ...parts } };
}

/** One for each part of `value`. A part that was computed or added has the place of the nearest one around it. */
export function sourcesOf(value: unknown, written: Written, pointer = ""): ConfigSource[] {
  const { parts, ...place } = written;
  const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
  const inner = entries.flatMap(([key, item]) => {
    const part = Object.hasOwn(parts, key) ? parts[key] : undefined;
    const found = part ?? { ...place, keyStart: null, parts: {} };
    const keyStart = Array.isArray(value) ? null : (found.keyStart ?? found.start);
    return sourcesOf(item, { ...found, keyStart }, `${pointer}/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`);
  });
  return [{ pointer, ...place }, ...inner];
}

/** What the engine needs to show a fault where it was written. `describe` gives a file's name in messages, and its text. */
export function loweredFrom(sources: ConfigSource[], describe: (file: string) => [string, string]): LoweredFrom {
  const scripts = new Map([...new Set(sources.map(({ file }) => file))].map((file) => [file, describe(file)]));
  return {
    scripts: [...scripts.values()],
    sources: sources.map((source) => ({ ...source, file: scripts.get(source.file)?.[0] ?? source.file })),
  };
}
