// `@Traced`, `@Timed`, `@Metrics` and `@Counted`, through the OpenTelemetry SDK.
import { context, trace } from "@opentelemetry/api";
import { AsyncLocalStorageContextManager } from "@opentelemetry/context-async-hooks";
import { MeterProvider, MetricReader } from "@opentelemetry/sdk-metrics";
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-base";
import { firstValueFrom, interval, of } from "rxjs";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { COMPILERS } from "../support/project.js";
import { outcome, woven } from "./support.js";

const exporter = new InMemorySpanExporter();
trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }));
context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
beforeEach(() => exporter.reset());

/** Each span, as its name after those of its parents. */
function lineages() {
  const spans = exporter.getFinishedSpans();
  const lineage = (span) => {
    const parent = spans.find((other) => other.spanContext().spanId === span.parentSpanContext?.spanId);
    return parent ? `${lineage(parent)} > ${span.name}` : span.name;
  };
  return spans.map(lineage).sort();
}

function take(object, key) {
  const value = object[key];
  delete object[key];
  return value;
}

function metered() {
  const reader = new (class extends MetricReader {
    async onShutdown() {}
    async onForceFlush() {}
  })();
  const collect = async () => {
    const [{ metrics }] = (await reader.collect()).resourceMetrics.scopeMetrics;
    const entries = metrics.flatMap(({ descriptor: { name, unit }, dataPoints }) =>
      dataPoints.map(({ attributes, value }) => [
        [name, ...Object.values(attributes)].join(" "),
        unit ? `${value.count} in ${value.sum} ${unit}` : value,
      ]),
    );
    return Object.fromEntries(entries);
  };
  return { collect, settings: { meter: new MeterProvider({ readers: [reader] }).getMeter("test") } };
}

describe.each(COMPILERS)("%s", (compiler) => {
  test("a span has error.type, and attributes of their own types", async () => {
    const attributes =
      '{ count: "#{count}", tags: "#{tags}", label: "#{count} items", id: "#{result.id}", pin: "#{pin}" }';
    const it = woven(
      compiler,
      `class StockError extends Error {}
      /** @Traced({ attributes: ${attributes} }) */ export function f(count, tags, /** @Redact */ pin) { throw new StockError("none"); }`,
    );
    await outcome(() => it.f(3, [true], 9182));
    const [span] = exporter.getFinishedSpans();
    expect(Object.entries(span.attributes).filter(([key]) => !key.startsWith("code."))).toEqual(
      Object.entries({ "error.type": "StockError", count: 3, tags: [true], label: "3 items", pin: "[redacted]" }),
    );
    expect(span.events[0].attributes).toMatchObject({ "exception.type": "StockError", "exception.message": "none" });
  });

  test("semanticConventions gives seconds and error.type", async () => {
    const { collect, settings } = metered();
    const it = woven(compiler, "/** @Timed */ export function f(work) { work(); throw new RangeError(); }", {
      ...settings,
      semanticConventions: true,
    });
    const now = vi.spyOn(performance, "now").mockReturnValue(0);
    await outcome(() => it.f(() => now.mockReturnValue(250)));
    now.mockRestore();
    expect(await collect()).toEqual({ "function.duration f failure RangeError": "1 in 0.25 s" });
  });

  test("an Observable that is left before its end has no outcome", async () => {
    const it = woven(compiler, "/** @Timed */ export const f = (it) => it;");
    expect([await firstValueFrom(it.f(interval(1))), await firstValueFrom(it.f(of(1)))]).toEqual([0, 1]);
    expect(it.measurements.map(({ attributes }) => attributes.outcome).sort()).toEqual(["success", "unknown"]);
  });

  test("spans have the right parents across await, among interleaved calls", async () => {
    const it = woven(
      compiler,
      `
      import { setTimeout as delay } from "node:timers/promises";
      /** @Traced("leaf #{n}") */ function leaf(n) {}
      /** @Traced("rows #{n}") */ async function* rows(n) { await delay(n % 3); leaf(n); yield 1; leaf(n); }
      /** @Traced("request #{n}") */
      export async function request(n) { await delay(5 - n % 5); for await (const row of rows(n)) leaf(n); }`,
    );
    const numbers = [...Array(20).keys()];
    await Promise.all(numbers.map((n) => it.request(n)));
    const expected = (n) =>
      [[], ["leaf"], ["rows"], ["rows", "leaf"], ["rows", "leaf"]].map((rest) =>
        ["request", ...rest].map((name) => `${name} ${n}`).join(" > "),
      );
    expect(lineages()).toEqual(numbers.flatMap(expected).sort());
  });

  test("a span has its attributes and its error, and no secret", async () => {
    const it = woven(
      compiler,
      `@Traced export class A {
      @Traced({ name: "log in #{pin}", attributes: { user: "#{user}", id: "#{result.id}", pin: ({ pin }) => pin } })
      async logIn(user, /** @Redact */ pin) { if (user === "b") throw new RangeError("wrong " + pin); return { id: 7 }; }
      odd() { throw "text"; }
    }`,
    );
    for (const call of [
      () => new it.A().logIn("a", "s3cr3t"),
      () => new it.A().logIn("b", "s3cr3t"),
      () => new it.A().odd(),
    ])
      await outcome(call);
    const spans = exporter
      .getFinishedSpans()
      .map(({ name, attributes, status, events }) => ({ name, attributes, status, events }));
    expect(spans).toMatchObject([
      {
        name: "log in [redacted]",
        attributes: { user: "a", id: 7, "code.function.name": "A.logIn" },
        status: { code: 0 },
      },
      {
        status: { code: 2, message: "wrong [redacted]" },
        events: [{ attributes: { "exception.type": "RangeError" } }],
      },
      { name: "A.odd", status: { code: 2, message: "text" } },
    ]);
    expect(JSON.stringify(spans)).not.toContain("s3cr3t");
  });

  test("a span hides a secret that the function took out of its argument, and a secret result", async () => {
    const it = woven(
      compiler,
      `/** @Traced */ export async function signUp(form) {
        const { password } = form.users.pop();
        const url = form.url;
        delete form.url;
        await null;
        throw new Error(password + " is weak for " + new URL(url).password);
      }
      /** @Traced({ attributes: { made: "#{result}" } }) */ export function createToken() { return "hunter4"; }`,
    );
    await outcome(() => it.signUp({ users: [{ password: "hunter2" }], url: "db://app:hunter333@localhost" }));
    it.createToken();
    expect(exporter.getFinishedSpans()).toMatchObject([
      { status: { message: "[redacted] is weak for [redacted]" } },
      { attributes: { made: "[redacted]" } },
    ]);
  });

  test.each([
    [
      "with a secret name",
      () => [
        { id: 1, password: "a" },
        { id: 2, password: "hunter2" },
      ],
      (rows) => take(rows[1], "password"),
    ],
    ["with a key of its own", () => [{ id: 1 }, { id: 2, password: "hunter2" }], (rows) => take(rows[1], "password")],
    [
      "with an object in it",
      () => [{ login: null }, { login: { password: "hunter2" } }],
      (rows) => take(rows[1], "login").password,
    ],
    ["that has left its list", () => [{ url: "/" }, { url: "/?token=hunter2222" }], (rows) => rows.pop().url.slice(8)],
  ])("a span hides the secret of a row %s", async (_, makeRows, secretOf) => {
    const it = woven(compiler, "/** @Traced */ export function f(rows, secretOf) { throw new Error(secretOf(rows)); }");
    await outcome(() => it.f(makeRows(), secretOf));
    expect(exporter.getFinishedSpans()[0].status.message).toBe("[redacted]");
  });

  test("an exporter that calls a traced function makes no more spans", () => {
    const it = woven(compiler, "/** @Traced */ export function send() {}");
    const processor = vi.spyOn(SimpleSpanProcessor.prototype, "onEnd");
    processor.mockImplementation(() => processor.mock.calls.length < 50 && it.send());
    it.send();
    const ended = processor.mock.calls.length;
    processor.mockRestore();
    expect(ended).toBe(1);
  });

  test("durations, outcomes and switches reach the meter", async () => {
    const { collect, settings } = metered();
    let now = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
    const it = woven(
      compiler,
      `
      /** @Timed("checkout") */ export async function checkOut(work) { await null; work(); }
      @Metrics("http") export class C {
        get(work) { work(); }
        @Metrics({ name: "http", success: false, duration: false, swallow: true, fallback: 0 }) async soft(work) { work(); }
      }`,
      settings,
    );
    const [work, fail] = [
      () => void (now += 25),
      () => {
        throw new Error("no");
      },
    ];
    const c = new it.C();
    const results = [];
    for (const call of [it.checkOut, c.get, c.soft])
      for (const given of [work, work, fail]) results.push(await outcome(() => call(given)));
    clock.mockRestore();
    expect(results.filter((result) => result !== undefined)).toEqual(["Error: no", "Error: no", 0]);
    expect(await collect()).toEqual({
      "checkout checkOut success": "2 in 50 ms",
      "checkout checkOut failure": "1 in 0 ms",
      "http.calls C.get success": 2,
      "http.calls C.get failure": 1,
      "http.duration C.get success": "2 in 50 ms",
      "http.duration C.get failure": "1 in 0 ms",
      "http.calls C.soft failure": 1,
    });
  });

  test("counts by key are bounded", async () => {
    const { collect, settings } = metered();
    const it = woven(
      compiler,
      '/** @Counted({ key: "#{client.id}", maxKeys: 2 }) */ export function f(client) {}',
      settings,
    );
    for (const id of ["a", "b", "c", "a", "d"]) it.f({ id });
    expect(await collect()).toEqual({
      "function.calls f a": 2,
      "function.calls f b": 1,
      "function.calls f (other)": 2,
    });
  });

  test("with no meter the logger gets them, and a callback that fails is reported", () => {
    const source = "/** @Counted */ export const f = () => 1;";
    const logged = woven(compiler, source, { onMetric: undefined });
    expect([logged.f(), logged.logs]).toMatchObject([1, [{ message: "function.calls", value: 1 }]]);
    const broken = woven(compiler, source, {
      onMetric: () => {
        throw new Error("full");
      },
    });
    expect([broken.f(), broken.failures]).toEqual([1, [expect.stringContaining('@Counted failed: "full"')]]);
  });
});
