// Runs a module with the ready-made aspects woven in, and gathers what they put out.
import { configure } from "weftwork/aspects";
import { run } from "weftwork/testing";

const IMPORTS = `import { Audit, Authorize, Bulkhead, CacheEvict, CachePut, Cached, CircuitBreaker, Counted, History, Idempotent, Log, Metrics, Redact, ReplaceWith, Retry, Timed, Timeout, Traced, Transactional, Validate, When, currentSignal, currentTransaction } from "weftwork/aspects"; import { z } from "zod";`;
const LEVELS = ["trace", "debug", "info", "warn", "error"];
let runs = 0;

/** Gives the exports, with `logs`, `measurements` and `failures`. Each module has a name of its own, and so its own locks. */
export function woven(compiler, source, settings, options) {
  const [logs, measurements, failures] = [[], [], []];
  configure({
    ...Object.fromEntries(
      ["auditLogger", "meter", "store", "profiles", "secretNames", "semanticConventions"].map((key) => [
        key,
        undefined,
      ]),
    ),
    logger: Object.fromEntries(
      LEVELS.map((level) => [level, (record, message) => logs.push({ level, message, ...record })]),
    ),
    onMetric: (measurement) => measurements.push(measurement),
    onError: (message) => failures.push(message),
    ...settings,
  });
  const config = { include: ["subject*"], aspects: ["weftwork/aspects"] };
  const { exports } = run(IMPORTS + source, { compiler, config, filename: `subject${++runs}.ts`, ...options });
  return { ...exports, logs, measurements, failures };
}

/** What the call throws or rejects with, or else what it gives. */
export async function outcome(call) {
  try {
    return await call();
  } catch (error) {
    return error instanceof Error ? `${error.name}: ${error.message.replace(/^subject\d+\.ts:/, "line ")}` : error;
  }
}

export function deferred() {
  const parts = {};
  return Object.assign(new Promise((resolve, reject) => Object.assign(parts, { resolve, reject })), parts);
}
