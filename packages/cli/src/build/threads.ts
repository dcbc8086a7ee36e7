// Shares a build among the cores. Each thread takes the next run of files until there is none.
import { once } from "node:events";
import os from "node:os";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import type { Settings } from "@weftwork/transform";
import { reporting } from "../progress.js";
import { FileBuilder, type Built } from "./file.js";
import type { Layout } from "./layout.js";

/** A thread must load the compiler and warm up, which takes as long as some hundreds of files. */
const FILES_FOR_A_THREAD = 400;
/** Each thread has its own copy of the compiler and of the index. */
const MAX_THREADS = 4;
/** Neighbours import the same files, which their thread then parses once. */
const RUN = 20;

export interface Work {
  layout: Layout;
  settings: Settings;
  inputs: string[];
  /** Nothing watches what the files depend on. */
  runsOnce: boolean;
  /** The position of the first input that no thread has taken. */
  next: Int32Array;
}

export function* take({ inputs, next }: Work): Generator<[position: number, input: string]> {
  for (let start: number; (start = Atomics.add(next, 0, RUN)) < inputs.length;)
    for (const [n, input] of inputs.slice(start, start + RUN).entries()) yield [start + n, input];
}

/** In the order of `inputs`. */
export async function buildAll(given: Omit<Work, "next">): Promise<Built[]> {
  const { layout, settings, inputs, runsOnce } = given;
  const work: Work = { ...given, next: new Int32Array(new SharedArrayBuffer(4)) };
  const threads = Math.min(os.availableParallelism(), MAX_THREADS, Math.floor(inputs.length / FILES_FOR_A_THREAD));
  // Left alone, V8 lets the heap of each thread grow to four times what is live before it collects.
  if (threads > 1) setFlagsFromString("--heap-growing-percent=50");
  const others = Array.from({ length: Math.max(threads - 1, 0) }, async () => {
    const [built] = await once(
      new Worker(new URL("./build-worker.js", import.meta.url), { workerData: work }),
      "message",
    );
    return built as Built[];
  });
  const builder = new FileBuilder(layout, settings, runsOnce);
  const own = Array.from(reporting("Building", inputs.length, take(work)), (input) => builder.build(input));
  const byInput = new Map([own, ...(await Promise.all(others))].flat().map((built) => [built.input, built]));
  return inputs.flatMap((input) => byInput.get(input) ?? []);
}
