// Parses a source, and rules files out by their text.
export { nameOf, nodesIn, requestsIn } from "./nodes.js";
export { nodesOfSource, parseSource, parser } from "./parse.js";
export { GAP, mayHave, mayPassOn, possibleExports, possibleMembers, possibleSpecifiers } from "./prefilter.js";
export { sourceMapUrlOf } from "./source-map-url.js";
