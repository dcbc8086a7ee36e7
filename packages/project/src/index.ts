// The driver, which analyses a file, weaves it and gives the verdict.
export { checkAspectModules, checkPackages } from "./aspect-modules.js";
export { CompiledFolder } from "./compiled.js";
export { importsForBundle, importsOfSources } from "./imports.js";
export { withInlineMap, type Output, type SourceMap } from "./output.js";
export type { WovenFile } from "./weave-script.js";
export { weaveText } from "./weave-text.js";
