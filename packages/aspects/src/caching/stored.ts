// A cache in a store.
import type { JoinPoint } from "weftwork";
import { byContents, keyOf } from "../calls/key.js";
import { sourceOf } from "../calls/call.js";
import { hashOf } from "../calls/hash.js";
import { reportFailure } from "../calls/report.js";
import type { CacheStore } from "../types.js";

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
  const key = await hashOf(keyOf("Cached", jp.signature, parts, byContents));
  // Two functions may have one name, and evicting it is then for both. Neither gets the other's results.
  const source = sourceOf(jp.signature);
  const found = await store.read(name, key).catch(failed);
  const [from, kept] = (found?.value ?? []) as unknown[];
  if (from === source) return kept;
  const result: unknown = await jp.proceed();
  if (found && mayKeep) await store.write(name, key, [source, result], milliseconds, found.version).catch(failed);
  return result;
}
