// Tells a project's build output from its sources, where its config has no `include`.
import { pathFrom } from "@weftwork/files";

export const OUTPUT = /^(build|out)\/|(^|\/)(dist|coverage)\//;

/** `files` are all the source files under `root`. */
export function withoutOutput(root: string, files: string[]): string[] {
  return files.filter((file) => !OUTPUT.test(pathFrom(root, file)));
}
