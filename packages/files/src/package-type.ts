import path from "node:path";
import { readIfPresent } from "./files.js";
import { ancestors } from "./paths.js";
import { remember } from "./snapshot.js";

/** The `type` of the nearest `package.json`. */
export function packageType(file: string): unknown {
  return remember(packageType, path.dirname(file), () => typeAbove(path.dirname(file)));
}

function typeAbove(start: string): unknown {
  for (const folder of ancestors(start)) {
    const manifest = readIfPresent(path.join(folder, "package.json"));
    if (!manifest) continue;
    try {
      return (JSON.parse(new TextDecoder().decode(manifest)) as { type?: unknown }).type;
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
