// Finds the scripts of a Vue, Svelte or Astro file.
export { scriptsOf, type ComponentScript } from "./scripts.js";
