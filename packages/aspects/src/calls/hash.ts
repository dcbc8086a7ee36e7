// What a store gets in place of a key.
import { settings } from "../settings.js";

/** HMAC-SHA-256, in hex. */
export async function hashOf(key: string): Promise<string> {
  // JSON spells out lone surrogates, which UTF-8 would make all alike.
  const bytes = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(JSON.stringify(text));
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const secret = await crypto.subtle.importKey("raw", bytes(settings().keySecret ?? ""), algorithm, false, ["sign"]);
  const digest = new Uint8Array(await crypto.subtle.sign("HMAC", secret, bytes(key)));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
