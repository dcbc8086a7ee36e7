// A thread of `weftwork build`.
import { parentPort, workerData } from "node:worker_threads";
import { FileBuilder } from "./file.js";
import { take, type Work } from "./threads.js";

const work = workerData as Work;
const builder = new FileBuilder(work.layout, work.settings, work.runsOnce);
parentPort?.postMessage(Array.from(take(work), ([, input]) => builder.build(input)));
