import path from "node:path";
import { parseConfig, type EngineConfig } from "@weftwork/engine";
import { listSourceFiles, toPosix } from "./files.js";

/** Where a config has no `include`, these are taken for build output. */
export const OUTPUT = /^(build|out)\/|(^|\/)(dist|coverage)\//;

/** The files on disk that a config would weave. `json` is its text. */
export function includedFiles(root: string, config: EngineConfig, json: string): string[] {
  const { include } = parseConfig("", json).value as { include?: string[] };
  const elsewhere = include?.filter((glob) => /node_modules|(^|\/)\.[^/]/.test(glob) && !glob.startsWith("!"));
  return listSourceFiles(root, elsewhere).filter((file) => {
    const relative = toPosix(path.relative(root, file));
    return (
      config.includes(relative) && (include !== undefined || !OUTPUT.test(relative)) && !/\.d\.[cm]?ts$/.test(file)
    );
  });
}
