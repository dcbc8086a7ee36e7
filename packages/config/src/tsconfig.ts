import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import { getTsconfig, type TsConfigResult } from "get-tsconfig";
import { isDependency } from "./files.js";

/** A dependency's own does not count: it is for building that package, and often extends one that is not installed. */
export function tsconfigFor(file: string, cache?: Map<string, unknown>): TsConfigResult | undefined {
  try {
    return (!isDependency(file) && getTsconfig(path.dirname(file), "tsconfig.json", cache)) || undefined;
  } catch (error) {
    const cause = `The tsconfig.json that applies to this file cannot be read: ${(error as Error).message}`;
    throw WeftworkError.at(path.relative(process.cwd(), file), cause, "Fix it, or install what it extends.");
  }
}
