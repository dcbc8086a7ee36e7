export { forgetTsconfigs, formatOf, hasModuleSyntax, needsCompiling, type Format } from "./dialect.js";
export { importsOfSources, weaveInPlace } from "./in-place.js";
export { projectFor } from "./project.js";
export * from "./settings.js";
export { basesFor, indexFor, swcPlugin, type SwcExperimental } from "./swc-plugin.js";
export { transform, withInlineMap, type Output } from "./transform.js";
export { announceWeaving } from "./weaving.js";
