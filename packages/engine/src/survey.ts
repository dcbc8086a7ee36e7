// What the engine tells people about a file. `crates/engine/src/survey` has the same types, and explains them.
import type { Diagnostic } from "./diagnostic.js";
import type { Kind } from "./index.js";

export interface AdviceEntry {
  /** An export, or `Class.method`. */
  name: string;
  when: "around" | "before" | "after" | "afterReturning" | "afterThrowing";
  pointcut: string;
  module: string;
  /** The file and line of the pointcut. */
  place: string;
  kinds: Kind[];
  optional: boolean;
}

export type Query = "advised" | { line: number } | { nearest: number[] };

export interface Survey {
  needsIndex: Diagnostic | null;
  diagnostics: Diagnostic[];
  places: Place[];
}

export interface Place {
  joinPoint: string;
  line: number;
  column: number;
  matches: { advice: number; residue: string | null }[];
  misses: Miss[];
}

export interface Miss {
  advice: number;
  clause: string | null;
  cause: string;
  distance: number;
}
