export { collect } from "./collect/index.js";
export { describe } from "./describe.js";
export { default as plugin } from "./plugin.js";
export { weave, withIndex, type Prepared, type WeaveInput } from "./weave.js";
