// What a property's key says about its value and its object, for the fast paths. One look-up answers it all.
import { HEADER_KEY, mayHoldCredential } from "./credentials.js";
import { ENTITY_KEYS } from "./entities.js";
import { HTTP_KEYS } from "./http.js";
import { Memo } from "./memo.js";
import { secretNames, type SecretNames } from "./names.js";

/**
 * - `ordinary`: it is no secret name, and can be copied as it is.
 * - `special`: its object may be a request, a stream, an entity or a signed token.
 * - `other`: it needs the general rules for a key.
 */
export type KeyKind = "ordinary" | "special" | "other";

/** A key is cut off after this many characters. */
export const KEY_LIMIT = 100;

let current: { names: SecretNames; kinds: Memo<KeyKind> } | undefined;

export function keyKinds(): Memo<KeyKind> {
  const names = secretNames();
  if (current?.names !== names) current = { names, kinds: new Memo((key) => kindOfKey(key, names)) };
  return current.kinds;
}

function kindOfKey(key: string, names: SecretNames): KeyKind {
  if (HTTP_KEYS.includes(key) || ENTITY_KEYS.includes(key) || key === HEADER_KEY) return "special";
  const isCopiedAsItIs = key.length <= KEY_LIMIT && !mayHoldCredential(key) && !(key in Object.prototype);
  return isCopiedAsItIs && names.classify(key) === "none" ? "ordinary" : "other";
}
