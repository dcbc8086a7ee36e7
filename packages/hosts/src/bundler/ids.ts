import path from "node:path";
import { isWeavable } from "@weftwork/files";

export const SOURCE_ID = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)(?:[?#]|$)/;

/** The file of a module's id, and the query and fragment after it. A folder's name may have `#`, which webpack escapes. */
export function splitId(id: string): [file: string, query: string] {
  if (!/[?#]/.test(id)) return [path.normalize(id), ""];
  const plain = id.replace(/[\0\u200b]#/g, "#");
  const ends = [...plain.matchAll(/[?#]|$/g)].map(({ index }) => index);
  const last = plain.includes("?") ? plain.indexOf("?") : plain.length;
  const end = ends.findLast((at) => at <= last && isWeavable(plain.slice(0, at))) ?? last;
  return [path.normalize(plain.slice(0, end)), plain.slice(end)];
}
