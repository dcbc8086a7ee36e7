export { describe } from "./describe.js";
export { default as plugin } from "./plugin.js";
export type { Prepared } from "./weave.js";
