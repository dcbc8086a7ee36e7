// A cache in a store.
import type { JoinPoint } from "weftwork";
import { sourceOf } from "../calls/call.js";
import { reportFailure } from "../calls/report.js";
import type { CacheStore } from "../types.js";
import { storeKey } from "./keys.js";

/** A store that fails is reported, and the function runs. */
export async function throughStore(
  jp: JoinPoint,
  store: CacheStore,
  name: string,
  parts: unknown[],
  milliseconds: number,
  mayKeep: boolean,
): Promise<unknown> {
  const failed = (error: unknown): undefined => void reportFailure("Cached", jp.signature, error);
  const key = await storeKey("Cached", jp.signature, parts);
  // Two functions may have one name, and evicting it is then for both. Neither gets the other's results.
  const source = sourceOf(jp.signature);
  const found = await store.read(name, key).catch(failed);
  const [from, kept] = (found?.value ?? []) as unknown[];
  if (from === source) return kept;
  const result: unknown = await jp.proceed();
  if (found && mayKeep) await store.write(name, key, [source, result], milliseconds, found.version).catch(failed);
  return result;
}
