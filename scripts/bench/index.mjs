// `npm run bench`: each figure beside its baseline, from one run.
import os from "node:os";
import { benchBuilds } from "./builds.mjs";
import { benchCalls } from "./calls.mjs";

console.log(`Node ${process.version} on ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`);
benchBuilds();
benchCalls();
