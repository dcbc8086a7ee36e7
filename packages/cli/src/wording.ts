// Phrases that several commands share.
import path from "node:path";
import type { Project } from "@weftwork/config";
import { toPosix } from "@weftwork/files";
import type { NearMiss } from "@weftwork/survey";
import { cyan, dim } from "./terminal.js";

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** From the working directory, where a terminal can follow it. */
export function shown(file: string): string {
  return toPosix(path.relative(process.cwd(), file)) || ".";
}

/** `file` is from the config's folder. */
export function placeOf(
  project: Project,
  { file, line, column }: { file: string; line: number; column: number },
): string {
  return `${shown(path.resolve(project.root, file))}:${line}:${column}`;
}

export function describeMiss({ clause, cause }: { clause: string | null; cause: string }): string {
  return clause === null ? `matches, but ${cause}` : `fails ${clause}: ${cause}`;
}

export function describeNearest(project: Project, misses: NearMiss[]): string {
  if (misses.length === 0) return "  Nothing comes near. Try its parts one by one with `weftwork match`.";
  const lines = misses.map(
    (miss) => `    ${dim(placeOf(project, miss))}  ${cyan(miss.joinPoint)}\n      ${describeMiss(miss)}`,
  );
  return ["  Nearest misses:", ...lines].join("\n");
}
