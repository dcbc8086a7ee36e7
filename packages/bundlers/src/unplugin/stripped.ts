// Notices that another plugin compiled a file before this one saw it.
import { parse } from "@babel/parser";
import { isTypeScript, readIfPresent } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import type { Build } from "../build.js";

export function refuseIfStripped(build: Build, file: string, received: string): void {
  const written = isTypeScript(file) ? readIfPresent(file)?.toString() : undefined;
  if (written === undefined || written === received) return;
  const project = build.project(file);
  if (project?.config.interest(project.pathOf(file), written) && isPlain(received) && !isPlain(written)) {
    throw WeftworkError.at(
      project.pathOf(file),
      "Another plugin removed this file's types before Weftwork ran, and weaving depends on them.",
      "List Weftwork's plugin first, and compile TypeScript in a later step.",
    );
  }
}

function isPlain(source: string): boolean {
  try {
    parse(source, { sourceType: "unambiguous", plugins: ["jsx"] });
    return true;
  } catch {
    return false;
  }
}
