// Finds what is secret in a value.
import { isObject } from "../objects.js";
import { childrenOf, sizeOf } from "./children.js";
import { unwrap } from "./entities.js";
import { SEARCHED, type Findings } from "./findings.js";
import { isHidden, maskAt, maskOfObject, merge, readers, type Mask } from "./marks.js";
import { skim, type Place } from "./skim.js";

/** Adds the hidden parts of `value`, and its other strings, to `findings`. `skim` says what `postponed` gets. */
export function search(findings: Findings, value: unknown, mask?: Mask, postponed?: object[]): void {
  if (!isObject(value)) return addPrimitive(findings, value, mask);
  const rest = mask ? undefined : skim(value, findings.open, postponed);
  if (rest?.length !== 0) searchAll(findings, rest ?? [[value, mask]]);
}

/** For values of any kind. Near ones come first, so a large part does not use up the search. */
export function searchAll(findings: Findings, queue: Place[]): void {
  const seen = new Map<object, Set<Mask | undefined>>();
  for (const [value, mask] of queue) {
    if (!isObject(value)) {
      addPrimitive(findings, value, mask);
      continue;
    }
    const masks = seen.get(value) ?? new Set();
    if (masks.has(mask)) continue;
    seen.set(value, masks.add(mask));
    try {
      searchObject(findings, queue, unwrap(value), mask);
    } catch {
      // A revoked proxy, or the like. It cannot be shown either.
    }
  }
}

function searchObject(findings: Findings, queue: Place[], object: object, given: Mask | undefined): void {
  const mask = merge(given, maskOfObject(object));
  if (isHidden(mask) && ArrayBuffer.isView(object) && object.byteLength <= SEARCHED)
    findings.addHidden(new TextDecoder().decode(object as Uint8Array));
  for (const [key, child] of childrenOf(object, true)) {
    const inner = maskAt(mask, key);
    if (isHidden(inner) && !isObject(child) && !isHidden(mask)) {
      findings.addHidden(child, inner.isGuess);
    } else if (queue.length < SEARCHED) {
      queue.push([child, inner]);
    } else if (isHidden(inner)) {
      findings.addOverfull();
      break;
    } else if (sizeOf(object) !== undefined) {
      break;
    }
  }
  queue.push(...privateFieldsOf(object));
}

function addPrimitive(findings: Findings, value: unknown, mask: Mask | undefined): void {
  if (isHidden(mask)) findings.addHidden(value, mask.isGuess);
  else if (typeof value === "string") findings.open.push(value);
}

/** Those that are marked, once `maskOfObject` has seen the object. */
export function privateFieldsOf(value: object): Place[] {
  return (readers.get(Object.getPrototypeOf(value) as object) ?? []).flatMap(([read, mask]): Place[] => {
    try {
      return [[read(value), mask]];
    } catch {
      // It is not set up yet, or this is a proxy for an instance.
      return [];
    }
  });
}
