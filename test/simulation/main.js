// Runs random stacks of the ready-made aspects under faults, and prints a short schedule for each rule that is broken.
//
//   --seed N, --runs N           which schedules, and how many
//   --package FOLDER             another built copy of weftwork, such as an earlier release
//   --postgres URL --redis URL   real servers, on real time, in place of the models; its table `writes` is emptied
//   --sabotage WHAT              has the models of "commits", "locks" or "evictions" misbehave, which must be noticed
import path from "node:path";
import { isDeepStrictEqual, parseArgs } from "node:util";
import fc from "fast-check";
import { realClock, virtualClock } from "./clocks.js";
import { modelEngine } from "./database.js";
import { RULES } from "./rules.js";
import { describe, scenarios } from "./scenarios.js";
import { connectServers } from "./servers.js";
import { shrink } from "./shrink.js";
import { modelStore } from "./store.js";
import { loadSubject } from "./subject.js";
import { World } from "./world.js";

const text = { type: "string" };
const { values } = parseArgs({
  options: { seed: text, runs: text, package: text, postgres: text, redis: text, sabotage: text },
});
const seed = Number(values.seed ?? 1);
const runs = Number(values.runs ?? 100_000);
if (!Number.isInteger(seed) || !(runs > 0)) throw new Error("--seed and --runs take whole numbers.");
if (!values.postgres !== !values.redis) throw new Error("Give both --postgres and --redis, or neither.");

const subject = loadSubject(values.package ?? path.join(import.meta.dirname, "../.."));
const servers = values.postgres ? await connectServers(values, subject.aspects) : undefined;
const clock = servers ? realClock : virtualClock();
const { engine = modelEngine, storeFor = modelStore } = servers ?? {};

let world;
process.on("unhandledRejection", () => world.findings.push("unhandled rejection"));

/** Gives the names of the rules that it breaks. */
async function simulate(scenario, counts = {}) {
  clock.reset();
  await engine.clear();
  world = new World(scenario, { subject, clock, engine, storeFor, counts, sabotage: values.sabotage });
  await world.play();
  world.database.close();
  const committed = world.database.writes.filter(({ order }) => order).map(({ id }) => id);
  if (servers && !isDeepStrictEqual(await engine.committed(), committed)) world.findings.push("rows differ");
  return Object.keys(RULES).filter((name) => RULES[name](world));
}

const counts = {};
const broken = new Map();
let failed = 0;
const check = async (scenario) => {
  const names = await simulate(scenario, counts);
  if (names.length > 0) failed++;
  for (const name of names)
    broken.set(name, { scenario, ...broken.get(name), count: (broken.get(name)?.count ?? 0) + 1 });
};
await fc.assert(fc.asyncProperty(scenarios, check), { seed, numRuns: runs, endOnFailure: true });

for (const [name, { scenario, count }] of broken) {
  const isBroken = async (smaller) => (await simulate(smaller)).includes(name);
  // On real time, a schedule does not come out the same twice.
  const shortest = servers ? scenario : await shrink(scenario, isBroken);
  console.log(`${name} (in ${count})\n${describe(shortest).replace(/^/gm, "    ")}\n`);
}
console.log(`Events: ${JSON.stringify(counts, Object.keys(counts).sort())}`);
console.log(`${failed} of ${runs} schedules from seed ${seed} break a rule.`);
await servers?.close();
process.exitCode = failed > 0 ? 1 : 0;
