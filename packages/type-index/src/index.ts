// Tells the engine about other files' types.
export { ProjectIndex } from "./project-index.js";
