// Counts the tests of test262 that pass through a compiler unwoven, but fail woven with advice that only observes.
// Usage: npm run test262 -- CHECKOUT [--compiler babel|swc|text] [--match REGEXP]
import { fork } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { exceptionFor } from "./exceptions.mjs";

/** @typedef {{ name: string, mode: string, passesUnwoven: boolean, isAdvised?: boolean, failure?: string }} Result */

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { compiler: { type: "string" }, match: { type: "string", default: "" } },
});
const checkout = path.resolve(positionals[0] ?? "");
if (!fs.existsSync(path.join(checkout, "harness/assert.js"))) {
  console.error("Give the path of a checkout of tc39/test262.");
  process.exit(2);
}

const names = ["language", "annexB/language"]
  .flatMap((folder) =>
    fs.readdirSync(path.join(checkout, "test", folder), { recursive: true }).map((name) => `${folder}/${name}`),
  )
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => name.endsWith(".js") && !name.includes("_FIXTURE") && new RegExp(values.match).test(name))
  .sort();

/**
 * Each batch has a fresh process, as thousands of realms use up a heap.
 * @param {string} compiler
 * @param {string[]} batch
 * @returns {Promise<Result[]>}
 */
function runBatch(compiler, batch) {
  const execArgv = ["--experimental-vm-modules", "--no-warnings"];
  const worker = fork(path.join(import.meta.dirname, "worker.mjs"), [checkout, compiler], {
    execArgv,
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  worker.send(batch);
  return new Promise((resolve, reject) => {
    worker.once("message", (results) => resolve(/** @type {Result[]} */ (results)));
    worker.once("close", () => reject(new Error(`The worker for ${batch[0]} and onwards stopped.`)));
  });
}

for (const compiler of values.compiler ? [values.compiler] : ["babel", "swc", "text"]) {
  const waiting = [...names];
  /** @type {Result[]} */
  const results = [];
  const drain = async () => {
    while (waiting.length > 0) results.push(...(await runBatch(compiler, waiting.splice(0, 400))));
  };
  await Promise.all(Array.from({ length: os.availableParallelism() }, drain));

  const compared = results.filter((result) => result.passesUnwoven);
  const failed = compared.filter((result) => result.failure).sort((a, b) => a.name.localeCompare(b.name));
  const unexpected = failed.filter(({ name }) => !exceptionFor(name));
  for (const { name, mode, failure } of failed)
    console.log(`${compiler} ${name}, ${mode}: ${exceptionFor(name) ? `excepted: ${exceptionFor(name)}` : failure}`);
  console.log(
    `${compiler}: ${names.length} tests give ${results.length} runs. ${compared.length} pass unwoven, and advice ran in ${compared.filter((result) => result.isAdvised).length}. ` +
      `Woven, ${failed.length} fail: ${failed.length - unexpected.length} listed exceptions and ${unexpected.length} others.`,
  );
  if (unexpected.length > 0 || compared.length === 0) process.exitCode = 1;
}
