// A list of configs makes a compiler for each, and a plugin is shown only its own. All are made before any starts.
import { Passes } from "@weftwork/project";

export interface Siblings {
  passes: Passes;
  /** The compilers that have not yet been through their files. */
  pending: Set<object>;
}

let forming: Siblings | undefined;

/** The compilers that are made in one go, this one among them. */
export function siblingsOf(compiler: object): Siblings {
  if (!forming) queueMicrotask(() => (forming = undefined));
  forming ??= { passes: new Passes(), pending: new Set() };
  forming.pending.add(compiler);
  return forming;
}
