// A .tsbuildinfo file tells tsc which outputs are current. It must not speak for those that were woven another way, or not at all.
import path from "node:path";
import { pathFrom } from "@weftwork/files";
import type { Driver } from "@weftwork/project";
import { hashOfFile, type WovenProgram } from "./woven-program.js";

/** Paths start at the folder of the build info. tsc passes over a key that it does not know. */
interface Stamp {
  /** For one source in each folder, the stamp of its config. */
  configs: Record<string, string | undefined>;
  /** The hash of each file that weaving read, and of each woven output, which another build may write over. */
  reads: Record<string, string>;
}

/** The option `tsBuildInfoFile` can give it any name. */
export function isBuildInfo(name: string, text: string): boolean {
  return (
    name.endsWith(".tsbuildinfo") ||
    /^\{"(fileNames|root|program)":[^]*"version":"[^"]+"(,"weftwork":[^]*)?\}$/.test(text)
  );
}

/** The outputs must have been written by now. */
export function stamped(name: string, text: string, { files }: WovenProgram): string {
  const relative = (file: string): string => pathFrom(path.resolve(name, ".."), path.resolve(file));
  const samples = new Map([...files.values()].map((it) => [path.dirname(it.file.fileName), it]));
  const weftwork: Stamp = {
    configs: Object.fromEntries([...samples.values()].map((it) => [relative(it.file.fileName), it.project?.stamp])),
    reads: Object.fromEntries(
      [...files.values()]
        .flatMap(({ reads, woven, outputs }) => [
          ...reads,
          ...(woven ? outputs.slice(0, 1) : []).map((it): [string, string] => [it, hashOfFile(it)]),
        ])
        .map(([file, hash]) => [relative(file), hash]),
    ),
  };
  return JSON.stringify({ ...(JSON.parse(text) as object), weftwork });
}

export function isCurrent(name: string, text: string, driver: Driver): boolean {
  const absolute = (file: string): string => path.resolve(name, "..", file);
  const { configs, reads } = stampIn(text) ?? {};
  if (!configs || !reads) return false;
  return driver.during(
    () =>
      Object.entries(reads).every(([file, hash]) => hashOfFile(absolute(file)) === hash) &&
      Object.entries(configs).every(([file, stamp]) => driver.validProject(absolute(file))?.stamp === stamp),
  );
}

function stampIn(text: string): Partial<Stamp> | undefined {
  try {
    return (JSON.parse(text) as { weftwork?: Stamp }).weftwork;
  } catch {
    return undefined;
  }
}
