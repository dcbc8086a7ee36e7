// A bounded search of the objects that a call was given. It runs no getter.
import { isObject, kindOf } from "../objects.js";

export interface Bounds {
  /** How many levels below the roots it goes. */
  deepest: number;
  mostObjects: number;
}

/** Visits each object once, nearest first. Where `visit` returns true, that object is not looked into. */
export function searchObjects(roots: unknown[], bounds: Bounds, visit: (value: object) => boolean): void {
  const depths = new Map<object, number>(roots.filter(isObject).map((root) => [root, 0]));
  for (const [value, depth] of depths) {
    try {
      if (visit(value) || depth === bounds.deepest) continue;
      for (const child of childrenOf(value, bounds.mostObjects)) {
        if (depths.size >= bounds.mostObjects) break;
        if (typeof child === "object" && child && !depths.has(child)) depths.set(child, depth + 1);
      }
    } catch {
      // A revoked proxy holds nothing.
    }
  }
}

function* childrenOf(value: object, most: number): Generator<unknown> {
  if (Array.isArray(value)) yield* value.slice(0, most);
  else if (["Map", "Set"].includes(kindOf(value))) yield* (value as Set<unknown>).values();
  else if (!ArrayBuffer.isView(value))
    for (const key of Object.keys(value)) yield Object.getOwnPropertyDescriptor(value, key)?.value;
}
