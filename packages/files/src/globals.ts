import { lazy } from "./lazy.js";

const lists = lazy<Record<string, object>>("globals");

/** In any host, and not only in the one that builds. */
export function isGlobal(name: string): boolean {
  return name in globalThis || ["builtin", "browser", "worker", "node"].some((host) => name in (lists()[host] ?? {}));
}
