// Finds what is advised in a project, and what is not.
export { filesOf, surveyFile, surveyText, type Surveyed } from "./files.js";
export { leftOutFindings, sourcesBeside, whyLeftOut } from "./left-out.js";
export { nearestMisses, type NearMiss } from "./nearest.js";
export { settle, supply, supplyAhead, type FileInput } from "./needs.js";
export { importedFiles, requestsOf } from "./requests.js";
export { eachScript, markupFindings } from "./scripts.js";
export { typeFindings } from "./type-names.js";
export {
  idleAnnotate,
  judge,
  unbuiltAdvice,
  unmatchedAdvice,
  type Built,
  type Judging,
  type OtherPasses,
} from "./unmatched.js";
