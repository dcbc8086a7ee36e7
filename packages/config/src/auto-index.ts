// Turns the index on for aspects with `"indexed": "auto"`, once a project has an annotation that they wait for.
import fs from "node:fs";
import { parseConfig } from "@weftwork/engine";
import type { Project } from "./project.js";

export const READY_MADE = "weftwork/aspects";

export function needsIndex({ config }: Project, source: string): boolean {
  const names = config.awaitedAnnotations
    .filter((name) => source.includes(name))
    .join("|")
    .replaceAll("$", "\\$");
  // It may be imported under another name, or be what another annotation counts as.
  const use = `(?:@(?:[\\w$]+\\.)?(?:${names})\\b|\\b(?:${names})(?:\\s+as\\b|\\s*:\\s*[\\w$]+\\s*[,}]))|"is":\\s*\\[[^\\]]*"(?:${names})"`;
  return names !== "" && new RegExp(use).test(source);
}

/** `source` is that of the file being woven, which may not be on disk. */
export function withIndexIfNeeded(project: Project, source = ""): Project {
  const isNeeded =
    project.config.awaitedAnnotations.length > 0 &&
    (needsIndex(project, source) ||
      needsIndex(project, JSON.stringify({ ...contentOf(project), aspects: undefined })) ||
      project.includedFiles().some((file) => needsIndex(project, fs.readFileSync(file, "utf8"))));
  if (!isNeeded) return project;
  const config = contentOf(project);
  const aspects = config.aspects.map((aspect) => {
    const entry = typeof aspect === "string" ? { module: aspect } : aspect;
    // Some of the ready-made aspects are "auto".
    const isAuto = entry.indexed === "auto" || (entry.module === READY_MADE && !("advice" in entry));
    return isAuto ? { ...entry, indexed: true } : aspect;
  });
  return project.withContent(JSON.stringify({ ...config, aspects }, null, 2));
}

function contentOf({ json }: Project): { aspects: (string | { module?: string; indexed?: unknown })[] } {
  return parseConfig("", json).value as ReturnType<typeof contentOf>;
}
