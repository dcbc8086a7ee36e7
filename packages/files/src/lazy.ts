// Loads a library when it is first used. Most builds need few of them, and would wait longer for them than for weaving.
import { createRequire } from "node:module";

let depth = 0;

export function lazy<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => (loaded ??= asOwnWork(() => createRequire(import.meta.url)(name) as Module));
}

/** What `require` loads during this is Weftwork's own, and not the program's. */
export function asOwnWork<Result>(work: () => Result): Result {
  depth++;
  try {
    return work();
  } finally {
    depth--;
  }
}

export function isOwnWork(): boolean {
  return depth > 0;
}
