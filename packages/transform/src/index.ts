// Compiles a woven file to JavaScript, with Babel or SWC.
export { dialectOf, formatOf, hasModuleSyntax, needsCompiling, type Format } from "./dialect.js";
export { readMap, remapping, throughInputMap } from "./input-map.js";
export type { Job } from "./job.js";
export { hasSwc } from "./load-swc.js";
export { COMPILERS, DECORATORS, cacheSetting, type Settings } from "./settings.js";
export { compilerOf, transform } from "./transform.js";
export { announceWeaving } from "./weaving.js";
export { compileWithSwc } from "./with-swc.js";
