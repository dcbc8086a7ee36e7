import path from "node:path";
import { readIfPresent } from "./files.js";
import { ancestors } from "./paths.js";
import { remember } from "./snapshot.js";

interface Manifest {
  name?: unknown;
  type?: unknown;
}

/** The `type` of the nearest `package.json`. */
export function packageType(file: string): unknown {
  return manifestFor(file)?.type;
}

/** A package can import itself by this. */
export function packageName(file: string): unknown {
  return manifestFor(file)?.name;
}

function manifestFor(file: string): Manifest | undefined {
  return remember(manifestFor, path.dirname(file), () => manifestAbove(path.dirname(file)));
}

function manifestAbove(start: string): Manifest | undefined {
  for (const folder of ancestors(start)) {
    const manifest = readIfPresent(path.join(folder, "package.json"));
    if (!manifest) continue;
    try {
      return JSON.parse(new TextDecoder().decode(manifest)) as Manifest;
    } catch {
      // Node reports a broken manifest when it runs the file.
      return undefined;
    }
  }
  return undefined;
}

export function inModulePackage(file: string): boolean {
  return packageType(file) === "module";
}
