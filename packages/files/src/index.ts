// Reads files, and remembers each look at them for one pass.
export {
  ancestors,
  entriesOf,
  filesIn,
  globSync,
  installedManifest,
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
} from "./files.js";
export { disk, type FileSystem } from "./file-system.js";
export { isGlobal } from "./globals.js";
export { hashOf } from "./hash.js";
export { asOwnWork, isOwnWork, lazy } from "./lazy.js";
export { inModulePackage, packageType } from "./package-type.js";
export { canonical, findPackage, isOwnPackage, requirePackage } from "./packages.js";
export { Snapshot, fileSystem, lastingCache, remember } from "./snapshot.js";
export { aliasesOf, sourceOfOutput, tsconfigFor } from "./tsconfig.js";
export { loadTypeScript } from "./typescript.js";
