export { Compiler } from "./compiled.js";
export { isSourceFile, listSourceFiles, writeAtomically } from "./files.js";
export { loadProject, type ProjectRequest } from "./load.js";
export { Modules } from "./modules.js";
export { inModulePackage, packageType } from "./package-type.js";
export { parseSource } from "./parse.js";
export type { Project } from "./project.js";
export type { Describe } from "./project-index.js";
export { resolveImport } from "./resolve.js";
