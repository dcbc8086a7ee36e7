// Each shortcut in the search for secrets and in the copying of values gives what the general code gives.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { configure } from "weftwork/aspects";
import { Findings } from "../../packages/aspects/src/privacy/findings.ts";
import { keyKinds } from "../../packages/aspects/src/privacy/keys.ts";
import { secretNames } from "../../packages/aspects/src/privacy/names.ts";
import { rewrite, scrub } from "../../packages/aspects/src/privacy/scrub.ts";
import { search, searchAll } from "../../packages/aspects/src/privacy/search.ts";
import { Copier, snapshot } from "../../packages/aspects/src/privacy/snapshot.ts";
import { woven } from "./support.js";

const RUNS = { seed: 20_240_611, numRuns: 1500 };
const TOKEN = "eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhIn0.c2ln";

const piece = fc.constantFrom(
  ...["a", " ", "hunter22", "?", "token", "=", '"password"', ":", '"', "://", "u:hunter33@", ".", "&", "ey", "4"],
  ...[TOKEN, "ewogICJhbGciOiAibm9uZSIKfQ.e30.", "?token=hunter44444", '{"secret": "hunter55555"}'],
);
const text = fc.oneof(
  fc.string(),
  fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join("")),
);
const key = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom("id", "name", "items", "0", "7", "status", "stack", "url", "config") },
  { weight: 2, arbitrary: fc.constantFrom("password", "tokenCount", "x-api-key", "__proto__", "toString") },
  fc.constantFrom("request", "isAxiosError", "rawHeaders", "_writableState", "_previousDataValues", "dataValues"),
  fc.oneof(text, fc.constant("k".repeat(120))),
);

const getter = vi.fn();
class Line {}

function fill(object, entries) {
  for (const [name, value] of entries)
    Object.defineProperty(object, name, { value, enumerable: true, configurable: true });
  return object;
}

const { value } = fc.letrec((tie) => {
  const entries = fc.array(fc.tuple(key, tie("value")), { maxLength: 5 });
  const list = fc.array(tie("value"), { maxLength: 4 });
  const withGetter = (object, name) => Object.defineProperty(object, name, { get: getter, enumerable: true });
  const makers = [
    () => ({}),
    () => ({}),
    () => new Line(),
    () => Object.create(null),
    () => Object.create({ password: "inherited" }),
    () => ({ [Symbol.toStringTag]: "Generator" }),
    () => Object.assign(new Error("failed"), { stack: "at main" }),
  ];
  return {
    value: fc.oneof(
      { maxDepth: 7, depthSize: "medium" },
      fc.oneof(
        text,
        text,
        fc.integer({ min: 0, max: 9 }),
        fc.constantFrom(null, undefined, true, NaN, 4n, new Date(0)),
      ),
      { weight: 4, arbitrary: fc.tuple(fc.constantFrom(...makers), entries).map(([make, all]) => fill(make(), all)) },
      list,
      fc.oneof(
        entries.map((all) => new Map(all)),
        list.map((items) => [{ id: 1, name: "a" }, ...items.map((name) => ({ id: 2, name }))]),
        fc.tuple(key, text).map(([name, cell]) => [{ id: 1 }, { id: 2, [name]: cell }]),
        entries.map((all) => withGetter(fill({}, all), "lazy")),
        list.map((items) => withGetter([...items], 1)),
        list.map((items) => Object.assign([...items], { 6: "after a hole" })),
        entries.map((all) => {
          const cycle = fill({}, all);
          return fill(cycle, [["parent", [cycle]]]);
        }),
        fc.tuple(text, fc.integer({ min: 45, max: 55 })).map(([item, count]) => Array(count).fill({ id: item })),
        fc.integer({ min: 45, max: 55 }).map((count) => ({ ...Array(count).fill({ ...Array(12).fill(1) }) })),
      ),
    ),
  };
});
const secrets = fc.subarray(["hunter22", "4", "name", "…"]).map((texts) => new Set(texts));

test("the search finds the same secrets", () => {
  let found = 0;
  let tables = 0;
  const agrees = (root, mayPostpone) => {
    const fast = new Findings();
    const general = new Findings();
    const postponed = mayPostpone ? [] : undefined;
    search(fast, root, undefined, postponed);
    postponed?.forEach((row) => search(fast, row));
    if (postponed?.length) tables++;
    searchAll(general, [[root, undefined]]);
    expect([...fast.texts()].sort()).toEqual([...general.texts()].sort());
    if (general.texts().size > 0) found++;
  };
  fc.assert(fc.property(value, fc.boolean(), agrees), RUNS);
  expect(tables).toBeGreaterThan(20);
  expect(found).toBeGreaterThan(RUNS.numRuns / 5);
  expect(getter).not.toHaveBeenCalled();
});

test("a copy is the same, also in the order of its keys", () => {
  class GeneralCopier extends Copier {
    copyPlain() {}
  }
  const agrees = (root, texts) => {
    const general = new GeneralCopier(texts).copy(root);
    expect(JSON.stringify(snapshot(root, undefined, texts))).toBe(JSON.stringify(general));
  };
  fc.assert(fc.property(value, secrets, agrees), RUNS);
  expect(getter).not.toHaveBeenCalled();
});

test("a text is scrubbed the same", () => {
  const agrees = (given, texts, limit) => scrub(given, texts, limit) === rewrite(given, texts, limit);
  fc.assert(fc.property(text, secrets, fc.constantFrom(5, 1000), agrees), RUNS);
});

test("a memo gives what it was told, and stays small whatever the keys are", () => {
  const names = secretNames();
  fc.assert(
    fc.property(key, (name) => names.secrecyOf(name) === names.classify(name)),
    RUNS,
  );
  for (let n = 0; n < 10_000; n++) snapshot({ [`user ${n}`]: 1, [String(n).repeat(100)]: 1 }, undefined, new Set());
  const kept = [...keyKinds().answers.keys()];
  expect(kept.length).toBeLessThanOrEqual(2000);
  expect(kept.filter((name) => name.length > 64)).toEqual([]);
});

test("what is remembered follows a change of secretNames, and a class that is loaded later", () => {
  const { getPin, load, logs } = woven(
    "babel",
    `/** @Log */ export function getPin(pin, card: LateCard) { return "c"; }
    export function load() { class LateCard { @Redact number; } }`,
  );
  const card = { pin: "9182", number: "4000" };
  getPin("z", card);
  configure({ secretNames: ["pin"] });
  getPin("z", card);
  load();
  getPin("z", card);
  const hidden = "[redacted]";
  expect(logs.map(({ args, result }) => args ?? result)).toEqual([
    ...[{ pin: "z", card }, "c"],
    ...[{ pin: hidden, card: { pin: hidden, number: "4000" } }, hidden],
    ...[{ pin: hidden, card: { pin: hidden, number: hidden } }, hidden],
  ]);
});
