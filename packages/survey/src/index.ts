export { filesOf, surveyFile, type Progress, type Surveyed } from "./files.js";
export { nearestMisses, type NearMiss } from "./nearest.js";
export { describeUnmatched, unmatchedAdvice } from "./unmatched.js";
