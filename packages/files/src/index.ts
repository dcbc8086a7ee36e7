// Reads files, and remembers each look at them for one pass.
export {
  installedManifest,
  isComponent,
  isDeclarationFile,
  isFile,
  isSourceFile,
  isTypeScript,
  isWeavable,
  peekText,
  readIfPresent,
  readText,
  realPath,
  textIfPresent,
} from "./files.js";
export { disk, type FileSystem } from "./file-system.js";
export { entriesOf, filesIn, globSync, listSourceFiles } from "./folders.js";
export { isGlobal } from "./globals.js";
export { hashOf } from "./hash.js";
export { asOwnWork, isOwnWork, lazy } from "./lazy.js";
export { inModulePackage, packageName, packageType } from "./package-type.js";
export { canonical, findPackage, isOwnPackage, packageOf, requirePackage } from "./packages.js";
export {
  ancestors,
  fromRebased,
  isDependency,
  isInside,
  isOnOtherDrive,
  pathFrom,
  referenceTo,
  specifierOf,
  toPosix,
} from "./paths.js";
export { Snapshot, fileSystem, lastingCache, remember } from "./snapshot.js";
export { aliasesOf, sourceOfOutput, tsconfigFor } from "./tsconfig.js";
export { loadTypeScript } from "./typescript.js";
export { removeFile, touchFile, writeAtomically } from "./write.js";
