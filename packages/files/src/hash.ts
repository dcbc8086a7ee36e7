import type * as Crypto from "node:crypto";
import { lazy } from "./lazy.js";

const crypto = lazy<typeof Crypto>("node:crypto");

/** SHA-256, in hexadecimal. */
export function hashOf(...parts: (string | Uint8Array)[]): string {
  const hash = crypto().createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}
