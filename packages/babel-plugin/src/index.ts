export { collect } from "./collect/index.js";
export { describe } from "./describe.js";
export { default as plugin } from "./plugin.js";
export { weave, withIndex, type Effects, type Prepared, type WeaveInput, type Woven } from "./weave.js";
