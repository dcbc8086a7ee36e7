// Weaves and runs many small programs in one process of their own, as only that shows what the SWC plugin prints.
import fs from "node:fs";
import path from "node:path";
import { project, root, run } from "./project.js";

/**
 * A job has the options of `weftwork/testing`, and a `source` or a `file`. Its module exports `attempt`, which calls
 * guarded code that calls `reached()`. For each, this gives the `error` of the build or its `warnings`, whether the
 * code was `reached`, and what the attempt `threw`.
 */
export function attempts(compiler, jobs) {
  const { folder } = project({ "jobs.json": jobs });
  const child = path.join(root, "test/support/attempts-child.mjs");
  const { status, stderr } = run(process.execPath, [child, compiler], { cwd: folder });
  if (status !== 0) throw new Error(stderr.slice(-2000));
  const warnings = stderr.split("\0");
  const results = JSON.parse(fs.readFileSync(path.join(folder, "results.json"), "utf8"));
  return results.map((result, n) => ({ ...result, warnings: warnings[n].trim() }));
}
