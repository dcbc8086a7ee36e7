// `weftwork/aspects`: what a program imports. The advice is in `advice/`, which only woven code imports.
export * from "./annotations.js";
export { currentContext, withContext } from "./calls/context.js";
export type { Call, Lambda, Params } from "./calls/call.js";
export * from "./errors.js";
export { historyOf } from "./history.js";
export { redisStore, type RedisClient, type RedisStoreOptions } from "./redis-store.js";
export { clearCaches, configure } from "./settings.js";
export type * from "./types.js";
