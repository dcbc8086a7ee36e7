// Finds the config, lowers it to JSON and loads it.
export {
  currentEnvironment,
  definedEnvironment,
  describeEnvironment,
  namedEnvironment,
  type Environment,
  type Told,
} from "./environment.js";
export { findConfig, listConfigs } from "./find.js";
export { loadProject, optionsOf, type ProjectRequest } from "./load.js";
export { Project } from "./project.js";
export { OUTPUT_NAMES, outputFolders, withoutOutput } from "./scope/outputs.js";
export { baseOf } from "./scope/links.js";
