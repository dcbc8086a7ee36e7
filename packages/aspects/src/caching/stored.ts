// A cache in a store.
import type { JoinPoint } from "weftwork";
import { sourceOf } from "../calls/call.js";
import { reportFailure } from "../calls/report.js";
import type { CacheStore } from "../types.js";
import { storeKey } from "./keys.js";

export interface StoredEntry {
  store: CacheStore;
  name: string;
  parts: unknown[];
  milliseconds: number;
}

/** A store that fails is reported, and the function runs. `mayKeep` is asked once it has. */
export async function throughStore(jp: JoinPoint, entry: StoredEntry, mayKeep: () => boolean): Promise<unknown> {
  const { store, name, parts, milliseconds } = entry;
  const safely = async <Answer>(request: () => Promise<Answer>): Promise<Answer | undefined> => {
    try {
      return await request();
    } catch (error) {
      reportFailure("Cached", jp.signature, error);
      return undefined;
    }
  };
  const key = await storeKey("Cached", jp.signature, parts);
  // Two functions may have one name, and evicting it is then for both. Neither gets the other's results.
  const source = sourceOf(jp.signature);
  const found = await safely(() => store.read(name, key));
  const [from, kept] = (found?.value ?? []) as unknown[];
  if (from === source) return kept;
  const result: unknown = await jp.proceed();
  if (found && mayKeep()) await safely(() => store.write(name, key, [source, result], milliseconds, found.version));
  return result;
}
