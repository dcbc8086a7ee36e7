// Checks that the config's own modules exist, and export what it names.
import path from "node:path";
import type { Diagnostic } from "@weftwork/engine";
import { readIfPresent } from "./files.js";
import type { Project } from "./project.js";

export function checkAspectModules({ root, config }: Project): Diagnostic[] {
  return config.modules.flatMap(({ candidates }, module) => {
    if (candidates.length === 0) return [];
    const source = candidates.reduce<Buffer | undefined>(
      (found, file) => found ?? readIfPresent(path.join(root, file)),
      undefined,
    );
    return config.checkModule(module, source);
  });
}
