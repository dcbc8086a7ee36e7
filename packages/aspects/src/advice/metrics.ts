// `@Timed`, `@Metrics` and `@Counted`
import type { JoinPoint } from "weftwork";
import type { CountedValues, MetricsValues, TimedValues } from "../annotations.js";
import { isGenerator, nameOf } from "../calls/call.js";
import { ANY, COUNT, FLAG, NAME, TEXT, advice, type Advice } from "../calls/options.js";
import { observe } from "../calls/observe.js";
import { isThenable, keepingPromise } from "../calls/promises.js";
import { asRecorder, isRecorder } from "../calls/recorder.js";
import { compile } from "../calls/template.js";
import { typeOfError } from "../objects.js";
import { View } from "../privacy/view.js";
import { settings } from "../settings.js";
import type { Attributes, Measurement, Meter } from "../types.js";
import { logger, since, write } from "./logger.js";

type Instrument = (value: number, attributes: Attributes) => void;

const instruments = /* @__PURE__ */ new WeakMap<Meter, Map<string, Instrument>>();

/** The bounds that OpenTelemetry's conventions advise for a duration in seconds. The SDK's own suit milliseconds. */
const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];

function instrumentOf(meter: Meter, { kind, name, unit }: Measurement): Instrument {
  const known = instruments.get(meter) ?? new Map<string, Instrument>();
  let instrument = known.get(`${kind} ${unit} ${name}`);
  if (!instrument) {
    const options = unit ? { unit, advice: { explicitBucketBoundaries: BUCKETS } } : { unit: "ms" };
    const made =
      kind === "duration"
        ? meter.createHistogram(name, options)
        : unit
          ? meter.createCounter(name, { unit })
          : meter.createCounter(name);
    instrument = "add" in made ? made.add.bind(made) : made.record.bind(made);
    instruments.set(meter, known.set(`${kind} ${unit} ${name}`, instrument));
  }
  return instrument;
}

function record(annotation: string, jp: JoinPoint, given: Measurement): void {
  const { meter, onMetric, semanticConventions } = settings();
  const measurement: Measurement = !semanticConventions
    ? given
    : given.kind === "count"
      ? { ...given, unit: "{call}" }
      : { ...given, value: given.value / 1000, unit: "s" };
  // Looking for secrets takes time, and is needed only to report a failure.
  const report = (error: unknown): void => new View(jp).report(annotation, error);
  const attempt = (send: () => unknown): void => {
    try {
      asRecorder(() => {
        const pending = send();
        if (isThenable(pending)) pending.then(undefined, report);
      });
    } catch (error) {
      report(error);
    }
  };
  if (meter) attempt(() => instrumentOf(meter, measurement)(measurement.value, measurement.attributes));
  if (onMetric) attempt(() => onMetric(measurement));
  if (!meter && !onMetric) attempt(() => write(logger(), "info", { ...measurement }, measurement.name));
}

function measure(
  jp: JoinPoint,
  ended: (attributes: Attributes & { outcome: string }, milliseconds: number) => void,
): unknown {
  if (isRecorder()) return jp.proceed();
  const start = performance.now();
  const end = (outcome: string, more?: object): void =>
    ended({ function: nameOf(jp.signature), outcome, ...more }, since(start));
  return observe(jp, {
    returned: () => end("success"),
    threw: (error) => end("failure", settings().semanticConventions ? { "error.type": typeOfError(error) } : undefined),
    lost: () => end("unknown"),
  });
}

export const timed: Advice = /* @__PURE__ */ advice<TimedValues>(
  { annotation: "Timed", short: "name", rules: { enabled: FLAG, name: NAME } },
  ({ name = "function.duration" }) =>
    (jp) =>
      measure(jp, (attributes, value) => record("Timed", jp, { kind: "duration", name, value, attributes })),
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
      measure(jp, (attributes, value) => {
        if (Reflect.get(values, attributes.outcome) === false) return;
        record("Metrics", jp, { kind: "count", name: `${name}.calls`, value: 1, attributes });
        if (values.duration !== false)
          record("Metrics", jp, { kind: "duration", name: `${name}.duration`, value, attributes });
      });
    if (!values.swallow) return run;
    if (isGenerator(signature)) throw new TypeError('"swallow" cannot end a generator. Leave it out here.');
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
      if (keys.size < maxKeys) keys.add(text);
      return keys.has(text) ? text : "(other)";
    };
    return (jp) => {
      if (isRecorder()) return jp.proceed();
      const attributes = { function: nameOf(signature), ...(compiled && { key: keyOf(new View(jp)) }) };
      record("Counted", jp, { kind: "count", name, value: 1, attributes });
      return jp.proceed();
    };
  },
);
