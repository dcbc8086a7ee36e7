// `@Timed`, `@Metrics` and `@Counted`
import type { JoinPoint } from "weftwork";
import type { CountedValues, MetricsValues, TimedValues } from "../annotations.js";
import { nameOf } from "../calls/call.js";
import { ANY, COUNT, FLAG, NAME, TEXT, advice, type Advice } from "../calls/options.js";
import { isThenable, keepingPromise, observe } from "../calls/outcome.js";
import { compile } from "../calls/template.js";
import { View } from "../privacy/view.js";
import { settings } from "../settings.js";
import type { Attributes, Measurement, Meter } from "../types.js";
import { logger, since } from "./logger.js";

type Instrument = (value: number, attributes: Attributes) => void;

const instruments = new WeakMap<Meter, Map<string, Instrument>>();

function instrumentOf(meter: Meter, { kind, name }: Measurement): Instrument {
  const known = instruments.get(meter) ?? new Map<string, Instrument>();
  let instrument = known.get(`${kind} ${name}`);
  if (!instrument) {
    const made = kind === "count" ? meter.createCounter(name) : meter.createHistogram(name, { unit: "ms" });
    instrument = "add" in made ? made.add.bind(made) : made.record.bind(made);
    instruments.set(meter, known.set(`${kind} ${name}`, instrument));
  }
  return instrument;
}

function record(annotation: string, jp: JoinPoint, measurement: Measurement): void {
  const { meter, onMetric } = settings();
  // Looking for secrets takes time, and is needed only to report a failure.
  const report = (error: unknown): void => new View(jp).report(annotation, error);
  try {
    if (meter) instrumentOf(meter, measurement)(measurement.value, measurement.attributes);
    if (!meter && !onMetric) logger().info({ ...measurement }, measurement.name);
    const pending: unknown = onMetric?.(measurement);
    if (isThenable(pending)) pending.then(undefined, report);
  } catch (error) {
    report(error);
  }
}

type Outcome = "success" | "failure";

function measure(jp: JoinPoint, ended: (outcome: Outcome, milliseconds: number) => void): unknown {
  const start = performance.now();
  return observe(jp, { returned: () => ended("success", since(start)), threw: () => ended("failure", since(start)) });
}

export const timed: Advice = /* @__PURE__ */ advice<TimedValues>(
  { annotation: "Timed", short: "name", rules: { enabled: FLAG, name: NAME } },
  ({ name = "function.duration" }, signature) =>
    (jp) =>
      measure(jp, (outcome, value) =>
        record("Timed", jp, { kind: "duration", name, value, attributes: { function: nameOf(signature), outcome } }),
      ),
);

export const metrics: Advice = /* @__PURE__ */ advice<MetricsValues>(
  {
    annotation: "Metrics",
    short: "name",
    rules: { enabled: FLAG, name: NAME, success: FLAG, failure: FLAG, duration: FLAG, swallow: FLAG, fallback: ANY },
  },
  (values, signature) => {
    const { name = "operation", fallback } = values;
    const run = (jp: JoinPoint): unknown =>
      measure(jp, (outcome, value) => {
        if (values[outcome] === false) return;
        const attributes = { function: nameOf(signature), outcome };
        record("Metrics", jp, { kind: "count", name: `${name}.calls`, value: 1, attributes });
        if (values.duration !== false)
          record("Metrics", jp, { kind: "duration", name: `${name}.duration`, value, attributes });
      });
    if (!values.swallow) return run;
    if (signature.modifiers.includes("generator"))
      throw new TypeError('"swallow" cannot end a generator. Leave it out here.');
    return keepingPromise(signature, (jp) => {
      try {
        const result = run(jp);
        return isThenable(result) ? result.then(undefined, () => fallback) : result;
      } catch {
        return fallback;
      }
    });
  },
);

export const counted: Advice = /* @__PURE__ */ advice<CountedValues>(
  { annotation: "Counted", short: "key", rules: { enabled: FLAG, key: TEXT, name: NAME, maxKeys: COUNT } },
  ({ key, name = "function.calls", maxKeys = 100 }, signature) => {
    const compiled = key === undefined ? undefined : compile(key, signature);
    const keys = new Set<string>();
    const keyOf = (view: View): string => {
      const text = (compiled && view.safely("Counted", () => view.text(compiled))) ?? "(unknown)";
      return keys.has(text) || (keys.size < maxKeys && keys.add(text)) ? text : "(other)";
    };
    return (jp) => {
      const attributes = { function: nameOf(signature), ...(compiled && { key: keyOf(new View(jp)) }) };
      record("Counted", jp, { kind: "count", name, value: 1, attributes });
      return jp.proceed();
    };
  },
);
