// Finds the texts that are secret in a value.
import { isObject } from "../objects.js";
import { childrenOf, sizeOf } from "./children.js";
import { isHidden, maskAt, maskOfClass, merge, readers, type Mask } from "./marks.js";
import { credentialsIn } from "./names.js";

/** The most values that are looked at, in one search. It is far more than a log shows. */
const SEARCHED = 5000;
/** Among the texts, it says that a secret was too large to list, so that no text can be cleared of it. */
export const OVERFULL = "";

/** Adds the hidden parts of `value` to `texts`. Near ones come first, so a large part does not use up the search. */
export function search(texts: Set<string>, value: unknown, mask?: Mask): void {
  const queue: [unknown, Mask | undefined][] = [[value, mask]];
  const seen = new Map<object, Set<Mask | undefined>>();
  for (const [next, given] of queue) {
    if (!isObject(next)) {
      if (isHidden(given)) add(texts, next, given.isGuess);
      else if (typeof next === "string")
        for (const [, it] of credentialsIn(next.slice(0, SEARCHED))) add(texts, it, true);
      continue;
    }
    const masks = seen.get(next) ?? new Set();
    if (masks.has(given)) continue;
    seen.set(next, masks.add(given));
    try {
      const own = merge(given, maskOfClass(next));
      if (isHidden(own) && ArrayBuffer.isView(next) && next.byteLength <= SEARCHED)
        add(texts, new TextDecoder().decode(next as Uint8Array));
      for (const [key, child] of childrenOf(next, true)) {
        const inner = maskAt(own, key);
        if (isHidden(inner) && !isObject(child) && !isHidden(own)) add(texts, child, inner.isGuess);
        else if (queue.length < SEARCHED) queue.push([child, inner]);
        else if ((isHidden(inner) && texts.add(OVERFULL)) || sizeOf(next) !== undefined) break;
      }
      queue.push(...privateFieldsOf(next));
    } catch {
      // A revoked proxy, or the like. It cannot be shown either.
    }
  }
}

/** Those that are marked, once `maskOfClass` has seen the object. */
export function privateFieldsOf(value: object): [unknown, Mask][] {
  return (readers.get(Object.getPrototypeOf(value) as object) ?? []).flatMap(([read, mask]): [unknown, Mask][] => {
    try {
      return [[read(value), mask]];
    } catch {
      // It is not set up yet, or this is a proxy for an instance.
      return [];
    }
  });
}

function add(texts: Set<string>, value: unknown, isGuess?: boolean): void {
  const text = ["string", "number", "bigint"].includes(typeof value) ? String(value) : "";
  // To take the 5 of `tokenCount` out of all text would help no one.
  if (text.length < (isGuess ? 8 : 1)) return;
  const spellings = [text, text.trim(), JSON.stringify(text).slice(1, -1), encodeURIComponent(text.toWellFormed())];
  // A program goes on with what follows a header's scheme, or a cookie's name.
  spellings.push(...(text.match(/(?<==)[^;\s]{8,}/g) ?? []));
  for (const spelling of [...spellings, text.replace(/^(Bearer|Basic) /i, "")]) if (spelling) texts.add(spelling);
}
