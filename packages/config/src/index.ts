export { checkAspectModules } from "./aspect-modules.js";
export { Compiler } from "./compiled.js";
export {
  isDependency,
  isFile,
  isSourceFile,
  isTypeScript,
  listSourceFiles,
  readIfPresent,
  specifierOf,
  toPosix,
  writeAtomically,
} from "./files.js";
export { OUTPUT } from "./included.js";
export { findConfig } from "./find.js";
export { loadProject, type ProjectRequest } from "./load.js";
export { Modules, type Watch } from "./modules.js";
export { inModulePackage, packageType } from "./package-type.js";
export { parseSource } from "./parse.js";
export type { Describe } from "./project-index.js";
export type { Project } from "./project.js";
export { resolveImport } from "./resolve.js";
export { tsconfigFor } from "./tsconfig.js";
