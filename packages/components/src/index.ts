// Finds the scripts of a Vue, Svelte or Astro file.
export { codeOf } from "./code.js";
export { scriptsOf, type ComponentScript } from "./scripts.js";
