export { checkAspectModules } from "./aspect-modules.js";
export { Compiler } from "./compiled.js";
export {
  currentEnvironment,
  definedEnvironment,
  describeEnvironment,
  type Environment,
  type Told,
} from "./environment.js";
export {
  isDeclarationFile,
  isDependency,
  isFile,
  isInside,
  isSourceFile,
  isTypeScript,
  listSourceFiles,
  readIfPresent,
  realPath,
  specifierOf,
  toPosix,
  writeAtomically,
} from "./files.js";
export { OUTPUT } from "./included.js";
export { findConfig, listConfigs } from "./find.js";
export { baseOf } from "./links.js";
export { loadProject, type ProjectRequest } from "./load.js";
export { Modules, type Watch } from "./modules.js";
export { inModulePackage, packageType } from "./package-type.js";
export { parseFor, parseSource } from "./parse.js";
export type { Describe } from "./project-index.js";
export type { Project } from "./project.js";
export { importedFiles, resolveImport } from "./resolve.js";
export { tsconfigFor } from "./tsconfig.js";
