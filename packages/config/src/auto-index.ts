// Turns the index on for aspects with `"indexed": "auto"`, once a project has an annotation that they wait for.
import { parseConfig } from "@weftwork/engine";
import { canonical, peekText } from "@weftwork/files";
import { READY_MADE } from "./lowering/lower.js";
import type { Project } from "./project.js";

/** `source` is that of the file being woven, which may not be on disk. */
export function withIndexIfNeeded(project: Project, source = ""): Project {
  const { awaitedAnnotations } = project.config;
  const isNeeded =
    awaitedAnnotations.length > 0 &&
    (project.needsIndex(source) ||
      (awaitedAnnotations.some((name) => project.json.includes(name)) &&
        project.needsIndex(JSON.stringify({ ...contentOf(project), aspects: undefined }))) ||
      project.includedFiles((file) => project.needsIndex(peekText(file) ?? "")).length > 0);
  if (!isNeeded) return project;
  const config = contentOf(project);
  const aspects = config.aspects.map((aspect) => {
    const entry = typeof aspect === "string" ? { module: aspect } : aspect;
    // Some of the ready-made aspects are "auto".
    const isAuto = entry.indexed === "auto" || (canonical(entry.module ?? "") === READY_MADE && !("advice" in entry));
    return isAuto ? { ...entry, indexed: true } : aspect;
  });
  return project.withContent(JSON.stringify({ ...config, aspects }, null, 2));
}

function contentOf({ json }: Project): { aspects: (string | { module?: string; indexed?: unknown })[] } {
  return parseConfig("", json).value as ReturnType<typeof contentOf>;
}
