// Random stacks under faults. `npm run simulate` runs many more.
import { describe, expect, onTestFinished, test } from "vitest";
import { hasPostgres, startPostgres } from "../support/postgres.js";
import { root, run } from "../support/project.js";
import { hasRedis, startRedis } from "../support/redis.js";

/** It takes over the timers of its process, so it has one of its own. */
function simulate(...options) {
  const { stdout, stderr } = run(process.execPath, ["test/simulation/main.js", ...options], { cwd: root });
  const [, findings, events, summary] = /^([^]*)Events: (.*)\n(.*)\n$/.exec(stdout) ?? expect.fail(stdout + stderr);
  return { findings, events: JSON.parse(events), summary };
}

test("no schedule breaks a rule, and the schedules meet each kind of fault", () => {
  const { findings, events, summary } = simulate("--runs", "3000");
  expect([findings, summary]).toEqual(["", "0 of 3000 schedules from seed 1 break a rule."]);
  expect(Object.keys(events).filter((event) => events[event] >= 100)).toEqual([
    "AbortError",
    "BulkheadFullError",
    "CircuitOpenError",
    "DuplicateCallError",
    "Fault",
    "StoreUnavailableError",
    "TimeoutError",
    "TransactionError",
    "answered with no execution",
    "commits: conflicts",
    "commits: fails",
    "commits: slow",
    "committed",
    "replies: lost",
    "replies: slow",
    "reports",
    "rollbacks: fails",
    "rolled back",
    "waits for the pool",
  ]);
});

describe("it notices a part that misbehaves, and shrinks the schedule", () => {
  test.each([
    ["commits", "Atomic: a transactional function is committed in part"],
    ["locks", "Nothing is spent twice: work is done again"],
    ["evictions", "Truthful: a cache gives a value that has been replaced"],
  ])("%s", (part, rule) => {
    const { findings } = simulate("--runs", "300", "--sabotage", part);
    const finding = findings.split("\n\n").find((text) => text.startsWith(rule));
    expect(finding?.split("\n").length, findings).toBeLessThan(12);
  });
});

test.runIf(hasPostgres && hasRedis)("a sample holds on PostgreSQL and Redis", async () => {
  const postgres = await startPostgres();
  onTestFinished(postgres.stop);
  const redis = await startRedis();
  const { findings, events } = simulate("--runs", "15", "--postgres", postgres.url, "--redis", redis.url);
  expect(findings).toBe("");
  expect(Object.keys(events)).toEqual(expect.arrayContaining(["committed", "rolled back", "replies: lost"]));
});
