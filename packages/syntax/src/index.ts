// Parses a source, and rules files out by their text.
export { parseSource, parser } from "./parse.js";
