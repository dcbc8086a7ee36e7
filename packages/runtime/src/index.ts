// What woven code imports. It is not for people to call: the authoring API is `weftwork` itself.
export * from "./advice.js";
export * from "./aspects.js";
export * from "./caller.js";
export * from "./classes.js";
export * from "./cycles.js";
export * from "./decorators.js";
export * from "./flow.js";
export * from "./functions.js";
export { WovenJoinPoint, annotationsAt } from "./join-point.js";
export * from "./places.js";
export { valuesAt } from "./site.js";
export * from "./type-tests.js";
export type * from "./types.js";
export { asyncStorage, hostProcess } from "./host.js";
