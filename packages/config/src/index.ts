export { checkAspectModules, checkPackages } from "./project/aspect-modules.js";
export { CompiledFolder } from "./project/compiled.js";
export {
  currentEnvironment,
  definedEnvironment,
  describeEnvironment,
  type Environment,
  type Told,
} from "./project/environment.js";
export {
  ancestors,
  filesIn,
  globSync,
  isComponent,
  isDeclarationFile,
  isDependency,
  isFile,
  isInside,
  isSourceFile,
  isTypeScript,
  isWeavable,
  listSourceFiles,
  pathFrom,
  readIfPresent,
  realPath,
  specifierOf,
  textIfPresent,
  toPosix,
  writeAtomically,
} from "./disk/files.js";
export { canonical, findPackage, isOwnPackage, requirePackage } from "./disk/packages.js";
export { OUTPUT } from "./scope/included.js";
export { findConfig, listConfigs } from "./project/find.js";
export { baseOf } from "./scope/links.js";
export { loadProject, type ProjectRequest } from "./project/load.js";
export { Modules, type Watch } from "./modules/modules.js";
export { inModulePackage, packageType } from "./disk/package-type.js";
export { parseSource } from "./lowering/parse.js";
export { importsForBundle, importsOfSources } from "./project/imports.js";
export { eachScript, markupFindings, type ScriptInput } from "./project/scripts.js";
export { settle, supply, supplyAhead, type FileInput } from "./project/needs.js";
export { hashOf } from "./disk/hash.js";
export { asOwnWork, isOwnWork, lazy } from "./disk/lazy.js";
export { Snapshot, remember } from "./disk/snapshot.js";
export type { Project } from "./project/project.js";
export { importedFiles, nearbyFile, resolveImport, type Resolution } from "./modules/resolve.js";
export { isGlobal } from "./disk/globals.js";
export { loadTypeScript } from "./disk/typescript.js";
export { tsconfigFor } from "./disk/tsconfig.js";
