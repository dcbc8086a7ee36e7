// A logger, meter, lambda or `onError` that calls an observed function does not feed on its own output.
import { setImmediate as tick } from "node:timers/promises";
import { afterEach, describe, expect, test, vi } from "vitest";
import { configure } from "weftwork/aspects";
import { deferred, outcome, woven } from "./support.js";

const SOURCE = `
  export const shipped = [];
  /** @Log @Audit @Timed @Metrics @Counted */ export function ship(text) { shipped.push(text); }
  /** @Log({ level: "debug" }) */ export async function refuse() { throw new Error("down"); }
  /** @Log @Audit @Timed */ export function order(id, result) { return result; }`;

/** So that a loop fails the test, and does not hang it. */
const MOST = 100;

const WAYS = {
  "at once": (work) => work(),
  "after an await": async (work) => work(await null),
  "from a timer": (work) => void setImmediate(work),
};

const loggerOf = (write) => ({ info: write, warn: write, error: write });

async function settle() {
  for (let n = 0; n < 10; n++) await tick();
}

afterEach(() => vi.restoreAllMocks());

describe.each(Object.entries(WAYS))("shipping %s", (_, later) => {
  test.each([
    ["a logger", (send) => ({ logger: loggerOf(send) }), 3],
    ["an audit logger", (send) => ({ auditLogger: loggerOf(send) }), 1],
    ["onMetric", (send) => ({ onMetric: send }), 1],
    ["a meter", (send) => ({ meter: { createHistogram: () => ({ record: send }) } }), 1],
    ["a logger that gets the metrics", (send) => ({ logger: loggerOf(send), onMetric: undefined }), 4],
    ["onError", (send) => ({ logger: {}, onError: send }), 3],
  ])("%s gets the records of the first call, and no others", async (_, settingsFor, count) => {
    let calls = 0;
    const send = () => ++calls < MOST && later(() => module.ship("record"));
    const module = woven("babel", SOURCE, settingsFor(send));
    module.order(1);
    await settle();
    expect([calls, module.shipped.length]).toEqual([count, count]);
  });

  test("a failure of the shipping function is not logged, though its level is off", async () => {
    const messages = [];
    const write = (_, message) => messages.push(message) < MOST && later(() => module.refuse().catch(() => {}));
    const logger = { ...loggerOf(write), isLevelEnabled: (level) => level !== "debug" };
    const module = woven("babel", SOURCE, { logger });
    await outcome(module.refuse);
    await settle();
    expect(messages).toEqual(["refuse threw"]);
  });
});

test("calls that start or end while the logger is at work are recorded", async () => {
  const messages = [];
  const gate = deferred();
  const first = deferred();
  async function write(_, message) {
    messages.push(message);
    if (message === "ship called") first.resolve();
    await gate;
    if (messages.length < MOST) module.ship(message);
  }
  const module = woven("babel", SOURCE, { logger: loggerOf(write), auditLogger: loggerOf(() => {}) });
  const pending = module.order(1, first);
  module.ship("by the program");
  await pending;
  module.order(2);
  gate.resolve();
  await settle();
  const expected = ["order called", "ship called", "ship returned", "order returned", "order called", "order returned"];
  expect(messages).toEqual(expected);
});

test("a lambda or a template may call the function that it describes", () => {
  const { Cart, logs, failures } = woven(
    "babel",
    `export class Cart {
      @Log((_, call) => "of " + call.this.size()) size() { return 2; }
      @Log("at #{this.total}") get total() { return 9; }
    }`,
  );
  expect([new Cart().size(), new Cart().total]).toEqual([2, 9]);
  expect([logs.map(({ message }) => message), failures]).toEqual([["of 2", "at 9"], []]);
});

test("the logger's own class may have @Log", () => {
  const module = woven(
    "babel",
    `@Log @Timed export class Logs {
      lines = [];
      isLevelEnabled() { return true; }
      info(record, message) { this.lines.push(message); }
    }
    /** @Log */ export function order() {}`,
  );
  const logger = new module.Logs();
  configure({ logger });
  module.order();
  expect([logger.lines, module.measurements]).toEqual([["order called", "order returned"], []]);
});

test("a fault in the work of onError goes to the console", async () => {
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  const down = () => Promise.reject(new Error("down"));
  const told = [];
  const module = woven("babel", '/** @Cached({ store: "broken" }) */ export async function address(n) { return n; }', {
    stores: { broken: new Proxy({}, { get: () => down }) },
    onError: (message) => told.push(message) < MOST && module.address(told.length),
  });
  await module.address(0);
  await vi.waitFor(() => expect(printed).toHaveBeenCalledWith(expect.stringContaining('@Cached failed: "down"')));
  expect(told.length).toBeLessThan(4);
});

test("an onError that rejects does not end the process", async () => {
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  const onError = () => Promise.reject(new Error("down"));
  woven("babel", "/** @Log('placed') */ export function order() {}", { logger: {}, onError }).order();
  await settle();
  expect(printed).toHaveBeenCalledWith(expect.stringContaining("@Log failed"));
});
