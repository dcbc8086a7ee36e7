// The driver, which analyses a file, weaves it and gives the verdict.
export { checkAspectModules, checkPackages, requireAspectModules } from "./aspect-modules.js";
export { Passes } from "./passes.js";
export { CompiledFolder } from "./compiled.js";
export { Driver, commandDriver } from "./driver.js";
export type { Change, FileHost } from "./file-host.js";
export { checkDefaultImports, importsOfSources } from "./imports.js";
export { withInlineMap, type Output, type SourceMap } from "./output.js";
export type { Selection } from "./selection.js";
export type { TextInput, WovenFile } from "./weave-script.js";
export { weaveText } from "./weave-text.js";
