// `weftwork/testing`. It needs no particular test runner.
import { joinPoint, type JoinPointOptions, type TestJoinPoint } from "./join-point.js";
import { run, runFile, type Run } from "./run.js";
import type { TraceEntry } from "./trace.js";
import { weave, weaveFile, type SourceOptions, type WeaveOptions } from "./weave.js";

export { joinPoint, type JoinPointOptions, type TestJoinPoint } from "./join-point.js";
export { run, runFile, type Run } from "./run.js";
export type { TraceEntry } from "./trace.js";
export { weave, weaveFile, type SourceOptions, type WeaveOptions } from "./weave.js";
