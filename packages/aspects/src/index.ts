// `weftwork/aspects`: what a program imports. The advice is in `advice/`, which only woven code imports.
export * from "./annotations.js";
export { currentContext, withContext } from "./calls/context.js";
export type { Call, Lambda, Params } from "./calls/call.js";
export { currentSignal } from "./model/time-limits.js";
export * from "./errors.js";
export { historyOf } from "./history.js";
export { clearCaches } from "./caching/registry.js";
export { redisStore, type RedisClient, type RedisStoreOptions } from "./redis/store.js";
export { breakerState, resetBreakers, type BreakerState } from "./resilience/breaker-states.js";
export { configure } from "./settings.js";
export { currentTransaction } from "./transactions/current.js";
export type * from "./types.js";
