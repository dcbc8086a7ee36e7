// `npm run bench [-- calls aspects usual bundlers register hooks swc babel checker scale size]`: each figure beside its baseline, from one run.
import os from "node:os";
import { benchAspects } from "./aspects.mjs";
import { benchCalls } from "./calls.mjs";
import { benchChecker } from "./checker.mjs";
import { benchBabel, benchBundlers, benchRegister, benchSwc } from "./hosts.mjs";
import { benchRuledOut } from "./register.mjs";
import { benchScale } from "./scale.mjs";
import { benchSize } from "./size.mjs";
import { benchUsual } from "./usual.mjs";

const PARTS = new Map([
  ["calls", benchCalls],
  ["aspects", benchAspects],
  ["usual", benchUsual],
  ["bundlers", benchBundlers],
  ["register", benchRegister],
  ["hooks", benchRuledOut],
  ["swc", benchSwc],
  ["babel", benchBabel],
  ["checker", benchChecker],
  ["scale", benchScale],
  ["size", benchSize],
]);
const names = process.argv.length > 2 ? process.argv.slice(2) : [...PARTS.keys()];
const unknown = names.find((name) => !PARTS.has(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Use one of: ${[...PARTS.keys()].join(", ")}.`);

console.log(`Node ${process.version} on ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`);
for (const name of names) await PARTS.get(name)?.();
