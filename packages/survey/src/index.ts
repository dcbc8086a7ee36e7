export type { Effects } from "@weftwork/engine";
export { filesOf, surveyFile, type Progress, type Surveyed } from "./files.js";
export { leftOutFindings, overruledFindings, sourcesBeside, whyLeftOut } from "./left-out.js";
export { nearestMisses, type NearMiss } from "./nearest.js";
export { typeFindings } from "./type-names.js";
export { Tally } from "./tally.js";
export { describeUnmatched, effectsOf, idleAnnotate, judge, type Judging } from "./unmatched.js";
export { isWoven, lostOnTheWay, overruled, unshown } from "./unwoven.js";
