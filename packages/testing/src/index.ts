// `weftwork/testing`. It needs no particular test runner.
export { joinPoint, type JoinPointOptions, type TestJoinPoint } from "./join-point.js";
export { run, runFile, type Run } from "./run.js";
export type { TraceEntry } from "./trace.js";
export { weave, weaveFile, type SourceOptions, type WeaveOptions } from "./weave.js";
