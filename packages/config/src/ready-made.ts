// Turns the index on for the ready-made aspects once a project needs it. `config/ready_made.rs` in the engine says why.
import fs from "node:fs";
import { parseConfig } from "@weftwork/engine";
import type { Project } from "./project.js";

export const READY_MADE = "weftwork/aspects";

/** It may be imported under another name. */
export function needsIndex(source: string): boolean {
  return /@(?:[\w$]+\.)?History\b/.test(source) || (source.includes(READY_MADE) && /\bHistory\b/.test(source));
}

/** `source` is that of the file being woven, which may not be on disk. */
export function withIndexIfNeeded(project: Project, source = ""): Project {
  const isNeeded =
    project.config.hasLocalAdvice &&
    (needsIndex(source) ||
      needsIndex(project.json) ||
      project.includedFiles().some((file) => needsIndex(fs.readFileSync(file, "utf8"))));
  if (!isNeeded) return project;
  const config = parseConfig("", project.json).value as { aspects: (string | { module?: string })[] };
  const aspects = config.aspects.map((aspect) => {
    const entry = typeof aspect === "string" ? { module: aspect } : aspect;
    return entry.module === READY_MADE && !("advice" in entry) ? { ...entry, indexed: true } : aspect;
  });
  return project.withContent(JSON.stringify({ ...config, aspects }, null, 2));
}
