// The project's sources, with the places in them that should have advice.
import path from "node:path";
import { traverseFast } from "@babel/types";
import type { Project } from "@weftwork/config";
import { WeftworkError, type Place } from "@weftwork/engine";
import { isInside } from "@weftwork/files";
import { sourcesBeside, surveyFile, type Surveyed } from "@weftwork/survey";
import { parseSource } from "@weftwork/syntax";
import { globSync } from "tinyglobby";
import { addContents, readOutput, type Contents } from "./output.js";

/** Shorter strings turn up anywhere. */
const TELLING_LENGTH = 4;

export interface Source extends Surveyed {
  file: string;
  project: Project;
}

export class Sources {
  private readonly known = new Map<string, Source>();
  /** The real paths of those on disk, outside the output. */
  readonly files: string[];
  private readonly listed: Set<string>;
  private signs: Map<Place, Contents> | undefined;

  constructor(
    own: Project,
    output: string,
    private readonly projectOf: (file: string) => Project,
  ) {
    const all = [...own.includedFiles().map((file) => path.resolve(own.root, own.pathOf(file))), ...sourcesBeside(own)];
    this.files = [...new Set(all)].filter((file) => !isInside(file, output));
    this.listed = new Set(this.files);
  }

  has(file: string): boolean {
    return this.listed.has(file);
  }

  get(file: string): Source {
    const project = this.known.get(file)?.project ?? this.projectOf(file);
    const source = this.known.get(file) ?? { ...surveyFile(project, file, "advised"), file, project };
    this.known.set(file, source);
    return source;
  }

  advised(): Source[] {
    return this.files.map((file) => this.get(file)).filter(({ places }) => places.length > 0);
  }

  /** The strings and the name of a function that no code without advice has too. */
  signsOf(place: Place): Contents {
    return (this.signs ??= this.findSigns()).get(place) ?? { strings: new Set(), names: new Set() };
  }

  /** What a woven place has put in the output, with the runtime that it imports, is no sign of any other. */
  discountSignsOf(present: Set<Place>): void {
    const signs = (this.signs ??= this.findSigns());
    const own = present.size > 0 ? globSync("{runtime,shared-*}.js", { cwd: import.meta.dirname, absolute: true }) : [];
    const taken = [...[...present].flatMap((place) => signs.get(place) ?? []), ...own.map(readOutput)];
    const strings = new Set(taken.flatMap((it) => [...it.strings]));
    const names = new Set(taken.flatMap((it) => [...it.names]));
    discount(signs.values(), { strings, names });
  }

  private findSigns(): Map<Place, Contents> {
    const empty = (): Contents => ({ strings: new Set(), names: new Set() });
    const [signs, common] = [new Map<Place, Contents>(), empty()];
    for (const { path, source, places, project, file } of this.files.map((file) => this.get(file))) {
      // What is left out may be another build's copy of the sources.
      if (!project.includes(file) && project.leftOut(file)?.scope.form !== "aspect") continue;
      try {
        traverseFast(parseSource(path, source), (node) => {
          const found = empty();
          addContents(node, found);
          if (found.strings.size + found.names.size === 0 || !node.loc) return;
          const { start } =
            "key" in node ? (node.key.loc ?? node.loc) : "id" in node ? (node.id?.loc ?? node.loc) : node.loc;
          const isNamedHere = (it: Place): boolean => it.line === start.line && found.names.has(siteNameOf(it));
          const owner =
            found.names.size > 0
              ? places.find(isNamedHere)
              : places.findLast((it) => holds(it, start.line, start.column + 1));
          const into = owner ? (signs.get(owner) ?? empty()) : common;
          if (owner) signs.set(owner, into);
          found.strings.forEach((text) => text.trim().length >= TELLING_LENGTH && into.strings.add(text));
          found.names.forEach((name) => into.names.add(name));
        });
      } catch (error) {
        if (!(error instanceof WeftworkError)) throw error;
      }
    }
    discount(signs.values(), common);
    return signs;
  }
}

function discount(signs: Iterable<Contents>, common: Contents): void {
  for (const { strings, names } of signs) {
    strings.forEach((text) => common.strings.has(text) && strings.delete(text));
    names.forEach((name) => common.names.has(name) && names.delete(name));
  }
}

/** Whether a line and column are in the place's function. Any other place is its own line. */
export function holds({ line: first, column: from, end }: Place, line: number, column: number): boolean {
  if (!end) return line === first;
  return (
    (line > first || (line === first && column >= from)) && (line < end[0] || (line === end[0] && column < end[1]))
  );
}

/** `deposit`, of `execution(Bank.deposit)`. */
export function siteNameOf({ joinPoint }: Place): string {
  return joinPoint.slice(joinPoint.indexOf("(") + 1, -1).replace(/^[\p{ID_Continue}$]+\./u, "");
}
