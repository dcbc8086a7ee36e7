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
  required: boolean;
}

/** An entry of `declare` that annotates. */
export interface AnnotateEntry {
  /** That of the annotation. */
  name: string;
  pattern: string;
  place: string;
  /** The annotation is a guard. */
  required: boolean;
}

export type Query = "advised" | { line: number } | { nearest: number[] };

export interface Survey {
  needsIndex: Diagnostic | null;
  diagnostics: Diagnostic[];
  annotated: number[];
  places: Place[];
}

export interface Place {
  joinPoint: string;
  line: number;
  column: number;
  end: [line: number, column: number] | null;
  /** The names of the guards that it carries as annotations. */
  guards: string[];
  matches: { advice: number; residue: string | null; guard: boolean }[];
  misses: Miss[];
}

export interface Miss {
  advice: number;
  clause: string | null;
  cause: string;
  distance: number;
}
