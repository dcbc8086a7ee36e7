// V8 optimises a Wasm function after a few milliseconds of use, on other threads, and a process waits for those as it ends.
// For a parser's large functions that takes several times as long as a whole build of some hundred files.
import { createRequire } from "node:module";
import type * as V8 from "node:v8";

/** How many bytes of a function's code must have run before it is optimised. */
let budget = 1_000_000_000;

/** For a build that knows its size. Optimising pays from about a thousand files on. */
export function expectFiles(count: number): void {
  if (count > 1000) budget = 30_000_000;
}

/**
 * V8 reads these flags as it makes a module, so they are set for that moment only. The program's own Wasm is not affected.
 * It also checks each function as that is first called, and not all of them at once.
 */
export function forShortRuns<Module>(compile: () => Module): Module {
  const isNode = !("bun" in process.versions || "deno" in process.versions);
  const hasOwnFlags = /--(no-?)?(wasm|liftoff)/.test([...process.execArgv, process.env.NODE_OPTIONS].join());
  if (!isNode || hasOwnFlags) return compile();

  const { setFlagsFromString } = createRequire(import.meta.url)("node:v8") as typeof V8;
  const usual = parseInt(process.versions.v8) < 12 ? 1_800_000 : 13_000_000;
  setFlagsFromString(`--wasm-tiering-budget=${budget} --wasm-lazy-validation`);
  try {
    return compile();
  } finally {
    setFlagsFromString(`--wasm-tiering-budget=${usual} --no-wasm-lazy-validation`);
  }
}
