// The advice that needs no library. `cached.ts`, `resilience.ts`, `retry.ts` and `traced.ts` are entry points of their own, so that a
// program loads those libraries only if it uses them.
import { noteWoven } from "../weaving.js";

// Only woven code imports this module.
noteWoven();

export { audit } from "./audit.js";
export { authorize } from "./authorize.js";
export { replaceWith, when } from "./conditions.js";
export { history, historyWithin } from "./history.js";
export { idempotent } from "./idempotent.js";
export { log } from "./log.js";
export { counted, metrics, timed } from "./metrics.js";
export { redact } from "./redact.js";
export { transactional } from "./transactional.js";
export { validate, validateParameters } from "./validate.js";
