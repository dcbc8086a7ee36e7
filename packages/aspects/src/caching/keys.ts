// The keys of caches. `"#{id}"`, a lambda that gives the id, and a function whose one argument is the id all agree.
import type { Signature } from "weftwork";
import type { Call } from "../calls/call.js";
import { hashOf } from "../calls/hash.js";
import { byContents, keyOf, partsOf } from "../calls/key.js";
import type { Compiled } from "../calls/template.js";
import { shared } from "../shared.js";

const identities = /* @__PURE__ */ shared("identities", () => ({ known: new WeakMap<WeakKey, number>(), last: 0 }));

export function identityOf(value: WeakKey): number {
  const state = identities();
  return state.known.get(value) ?? (state.known.set(value, ++state.last), state.last);
}

/** An instance may have state that its properties do not show, so only the very same one counts as equal. */
function identify(value: object | symbol): string {
  const registered = typeof value === "symbol" ? Symbol.keyFor(value) : undefined;
  return registered === undefined ? String(identityOf(value)) : `for ${registered}`;
}

export function cacheParts(annotation: string, key: Compiled | undefined, call: Call): unknown[] {
  return partsOf(annotation, Array.isArray(key) ? key.filter(Boolean) : key, call, true);
}

/** A number is its own key. A map would take -0 for 0. */
export function memoryKey(annotation: string, signature: Signature, parts: unknown[]): unknown {
  const [first] = parts;
  return parts.length === 1 && typeof first === "number" && !Object.is(first, -0)
    ? first
    : keyOf(annotation, signature, parts, identify);
}

export function storeKey(annotation: string, signature: Signature, parts: unknown[]): Promise<string> {
  return hashOf(keyOf(annotation, signature, parts, byContents));
}
