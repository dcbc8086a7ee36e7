// Resolves imports, and follows names through them.
export { Modules, Search, areUnchanged, type Found, type Module, type Sources, type Watch } from "./modules.js";
export { isOfNode, leadsToDependency, nearbyFile, resolveImport, type Resolution } from "./resolve.js";
