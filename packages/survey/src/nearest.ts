// Finds the places that come nearest to advice that matches nothing.
import type { Project } from "@weftwork/config";
import type { Kind } from "@weftwork/engine";
import { filesOf, surveyFile, type Progress } from "./files.js";
import { sourcesBeside, whyLeftOut } from "./left-out.js";

const SHOWN = 3;
/** Kinds that are often written for each other. */
const TWINS: Partial<Record<Kind, Kind>> = { call: "execution", execution: "call", get: "set", set: "get" };

export interface NearMiss {
  file: string;
  line: number;
  column: number;
  joinPoint: string;
  /** There is none where the pointcut matches, and something else keeps the advice away. */
  clause: string | null;
  cause: string;
}

/** By the advice's position in the config, nearest first. */
export function nearestMisses(project: Project, advice: number[], progress: Progress): Map<number, NearMiss[]> {
  const found = new Map(advice.map((id): [number, [distance: number, NearMiss][]] => [id, []]));
  const own = advice.flatMap((id) => project.config.advice[id]?.kinds ?? []);
  const kinds = [...new Set(own.flatMap((kind) => [kind, TWINS[kind] ?? kind]))];
  const included = new Set(filesOf(project));
  const aspects = new Set(project.moduleFiles().values());
  const files = advice.length > 0 ? [...new Set([...included, ...sourcesBeside(project)])] : [];

  for (const file of progress("Looking for near misses", files)) {
    const { path, places } = surveyFile(project, file, { nearest: advice }, kinds);
    for (const { line, column, joinPoint, matches, misses } of places) {
      const place = { file: path, line, column, joinPoint };
      for (const { advice, distance, clause, cause } of included.has(file) ? misses : [])
        found.get(advice)?.push([distance, { ...place, clause, cause }]);
      for (const { advice } of matches) {
        const cause = whyLeftOut(project, file) ?? "the file is build output, or has a config of its own";
        found.get(advice)?.push([Number(aspects.has(file)), { ...place, clause: null, cause }]);
      }
    }
  }
  const nearest = (all: [number, NearMiss][]): NearMiss[] =>
    all
      .sort(([a], [b]) => a - b)
      .slice(0, SHOWN)
      .map(([, miss]) => miss);
  return new Map([...found].map(([id, all]) => [id, nearest(all)]));
}
