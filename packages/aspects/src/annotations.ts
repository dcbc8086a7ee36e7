// The annotations, as decorators. Weaving erases them, and `../aspects.jsonc` says where each one's advice runs.
import type { AnnotationType } from "weftwork";
import type { Lambda } from "./calls/call.js";
import type { Condition, Level, Policy, Schema, Veto } from "./types.js";

/** A template such as `"order #{order.id}"`, or a lambda. */
export type Text = string | Lambda<unknown>;

interface Switch {
  /** `false` turns off what the class has, for this method. */
  enabled?: boolean;
}

export interface LogValues extends Switch {
  /** Short for `message`. */
  value?: Text;
  /** With one, there is a single record at the end, and it can use `result`. */
  message?: Text;
  /** The default is `info`. An error is always at `error`. */
  level?: Level;
  args?: boolean;
  result?: boolean;
  /** By parameter, or `result`: what to show in its place. */
  format?: Record<string, Text>;
}

export interface RedactValues {
  /** Short for `paths`. */
  value?: string | string[];
  /** Hides only these, such as `"card.number"`. On a function they start with a parameter, or `result`. */
  paths?: string | string[];
  /** Shows this many characters at the end of a string, where at least twice as many stay hidden. */
  keep?: number;
}

export interface AuditValues extends Switch {
  /** Short for `action`. On a field of a result, it is the label. */
  value?: Text;
  action?: Text;
  actor?: Text;
  /** By path in the result: its label, and whether to hide its value. */
  fields?: Record<string, string | { label: string; hidden?: boolean }>;
  /** On a field: shows its label, and not its value. */
  hidden?: boolean;
}

export interface TimedValues extends Switch {
  /** Short for `name`. */
  value?: string;
  /** The histogram. The default is `function.duration`. */
  name?: string;
}

export interface MetricsValues extends Switch {
  /** Short for `name`. */
  value?: string;
  /** It records `NAME.calls` and `NAME.duration`. The default is `operation`. */
  name?: string;
  /** Each is on by default. */
  success?: boolean;
  failure?: boolean;
  duration?: boolean;
  /** After an error, the call gives `fallback`. */
  swallow?: boolean;
  fallback?: unknown;
}

export interface CountedValues extends Switch {
  /** Short for `key`. */
  value?: Text;
  key?: Text;
  /** The counter. The default is `function.calls`. */
  name?: string;
  /** Keys after this many count as `(other)`. The default is 100. */
  maxKeys?: number;
}

export interface TracedValues extends Switch {
  /** Short for `name`. */
  value?: Text;
  name?: Text;
  /** They are set at the end, and can use `result`. */
  attributes?: Record<string, Text>;
}

export interface AuthorizeValues extends Switch {
  /** Short for `policy`. */
  value?: string | Policy;
  /** A lambda, or a name among the configured `policies`. The default is `default`. */
  policy?: string | Policy;
  /** The policy gets it as `call.data`. */
  data?: unknown;
}

type NamedSchema = Schema | string;

export interface ValidateValues extends Switch {
  /** The schema of the annotated parameter, or of a function's first. */
  value?: NamedSchema;
  /** By parameter, or in their order. A string is a name among the configured `schemas`. */
  args?: Record<string, NamedSchema> | (NamedSchema | null)[];
  result?: NamedSchema;
  /** Passes on what the schemas give, in place of what they were given. */
  transform?: boolean;
}

export interface IdempotentValues extends Switch {
  /** Short for `key`. */
  value?: Text;
  /** The default is all the arguments. */
  key?: Text;
  /** The window. The default is 5. */
  seconds?: number;
  /** When the lock is freed before that: after an `error`, which is the default, `always`, or `never`. */
  release?: "error" | "always" | "never";
  /** Functions of one name share their locks. The default is the function's file and name. */
  name?: string;
  /** A repeat gets the first call's result. The same key with other arguments is refused. */
  replay?: boolean;
}

export interface CachedValues extends Switch {
  /** Short for `seconds`. */
  value?: number;
  /** The default is 60. */
  seconds?: number;
  /** The most results to keep. The default is 1,000. */
  max?: number;
  /** The default is all the arguments. */
  key?: Text;
  /** All instances, or all closures of a nested function, share their results. */
  shared?: boolean;
  /** For `@CacheEvict`, `@CachePut` and `clearCaches`. The default is such as `Prices.of`. */
  name?: string;
  /** A name among the configured `stores`. The default is this process's memory. */
  store?: string;
}

export interface CachePutValues extends Switch {
  /** Short for `name`. */
  value?: string | string[];
  /** That of a `@Cached`. */
  name?: string | string[];
  /** It can use `result`. The default is all the arguments. */
  key?: Text;
}

export interface CacheEvictValues extends CachePutValues {
  /** Drops every entry. */
  all?: boolean;
}

export interface TransactionalValues extends Switch {
  /** Short for `propagation`. */
  value?: TransactionalValues["propagation"];
  /** `required`, the default, joins a transaction or starts one. `new` starts its own. The others demand one, or none. */
  propagation?: "required" | "new" | "mandatory" | "never";
  /** A name among the configured `transactions`. The default is `default`. */
  manager?: string;
}

export interface TimeoutValues extends Switch {
  /** Short for `ms`. */
  value?: number;
  /** The default is 1,000. */
  ms?: number;
}

export interface CircuitBreakerValues extends Switch {
  /** Short for `name`. */
  value?: string;
  /** Functions of one name share a breaker. */
  name?: string;
  /** It opens when this percentage of the calls in its window has failed. The default is 50. */
  failureRateThreshold?: number;
  /** How many of the last calls count, and how many there must be. Both are 100 by default. */
  slidingWindowSize?: number;
  minimumNumberOfCalls?: number;
  /** The milliseconds until it lets one call through to try. The default is 60,000. */
  waitDurationInOpenState?: number;
  /** The errors that count, as for `@Retry`. */
  on?: RetryValues["on"];
}

export interface BulkheadValues extends Switch {
  /** Short for `maxConcurrentCalls`. */
  value?: number;
  /** The default is 25. */
  maxConcurrentCalls?: number;
  /** The milliseconds that a call waits for its turn. The default is 0. */
  maxWaitDuration?: number;
  /** Functions of one name share a limit. */
  name?: string;
}

export interface RetryValues extends Switch {
  /** Short for `attempts`. */
  value?: number;
  /** With the first. The default is 3. */
  attempts?: number;
  /** In milliseconds: about the first wait, which is 100 by default, and the longest, which is 5,000. */
  delay?: number;
  maxDelay?: number;
  /** Retries only errors of these class names or codes, or those for which the lambda says `true`. */
  on?: string | string[] | ((error: unknown) => boolean);
}

interface Conditions extends Switch {
  /** One of these must be active, and none that has a `!` before it. */
  profile?: string | string[];
  /** A lambda, `"#{path}"`, `"!#{path}"`, or a name among the configured `conditions`. */
  condition?: string | Condition;
}

export interface WhenValues extends Conditions {
  /** Short for `profile`, or for `condition` if it is a template or a lambda. */
  value?: string | string[] | Condition;
  /** What a skipped call gives. */
  otherwise?: unknown;
}

export interface ReplaceWithValues extends Conditions {
  /** Short for `with`. */
  value?: string | object;
  /** A method of `this`, a function, an object that has a method of the same name, or a name among `replacements`. */
  with?: string | object;
}

export interface HistoryValues extends Switch {
  /** Short for `limit`. */
  value?: number;
  /** How many earlier values to keep. The default is 10. */
  limit?: number;
  /** A lambda, or a name among the configured `vetoes`. */
  veto?: string | Veto;
  /** For `historyOf`. The default is the field's or variable's own. */
  name?: string;
}

/** A decorator that runs was not erased, so its advice is missing. For a guard, going on would be a hole. */
function erased<Values extends object>(name: string): AnnotationType<Values> {
  const refuse = (): never => {
    throw new Error(
      `@${name} was not woven. Add Weftwork's plugin to this build, list "weftwork/aspects" under "aspects" in its config ` +
        `(with ${name} in any "only"), include this file, and import ${name} straight from "weftwork/aspects".`,
    );
  };
  return Object.assign(refuse, { defaults: {} as Values, options: {} });
}

/** Logs calls, results and errors. */
export const Log: AnnotationType<LogValues> = /* @__PURE__ */ erased("Log");
/** Keeps a parameter, a field, or a function's arguments and result out of logs, spans and metrics. */
export const Redact: AnnotationType<RedactValues> = /* @__PURE__ */ erased("Redact");
/** Logs who did what, with labelled fields of the result. */
export const Audit: AnnotationType<AuditValues> = /* @__PURE__ */ erased("Audit");
/** Measures how long each call takes. */
export const Timed: AnnotationType<TimedValues> = /* @__PURE__ */ erased("Timed");
/** Counts successes and failures, and measures how long they take. */
export const Metrics: AnnotationType<MetricsValues> = /* @__PURE__ */ erased("Metrics");
/** Counts calls by a key. */
export const Counted: AnnotationType<CountedValues> = /* @__PURE__ */ erased("Counted");
/** Runs each call in an OpenTelemetry span. */
export const Traced: AnnotationType<TracedValues> = /* @__PURE__ */ erased("Traced");
/** Refuses a call unless a policy says `true`. */
export const Authorize: AnnotationType<AuthorizeValues> = /* @__PURE__ */ erased("Authorize");
/** Checks arguments and results against Standard Schemas. */
export const Validate: AnnotationType<ValidateValues> = /* @__PURE__ */ erased("Validate");
/** Refuses a repeat of a call within a window. */
export const Idempotent: AnnotationType<IdempotentValues> = /* @__PURE__ */ erased("Idempotent");
/** Keeps results for a while. */
export const Cached: AnnotationType<CachedValues> = /* @__PURE__ */ erased("Cached");
/** Drops entries of a `@Cached`, once the call has succeeded. */
export const CacheEvict: AnnotationType<CacheEvictValues> = /* @__PURE__ */ erased("CacheEvict");
/** Puts the result into a `@Cached`. */
export const CachePut: AnnotationType<CachePutValues> = /* @__PURE__ */ erased("CachePut");
/** Refuses calls for a while, once too many have failed. */
export const CircuitBreaker: AnnotationType<CircuitBreakerValues> = /* @__PURE__ */ erased("CircuitBreaker");
/** Fails a call that takes too long. */
export const Timeout: AnnotationType<TimeoutValues> = /* @__PURE__ */ erased("Timeout");
/** Limits how many calls run at once. */
export const Bulkhead: AnnotationType<BulkheadValues> = /* @__PURE__ */ erased("Bulkhead");
/** Runs in a transaction. */
export const Transactional: AnnotationType<TransactionalValues> = /* @__PURE__ */ erased("Transactional");
/** Tries again after an error. */
export const Retry: AnnotationType<RetryValues> = /* @__PURE__ */ erased("Retry");
/** Runs a function only under a profile or a condition. */
export const When: AnnotationType<WhenValues> = /* @__PURE__ */ erased("When");
/** Runs another method or function instead. */
export const ReplaceWith: AnnotationType<ReplaceWithValues> = /* @__PURE__ */ erased("ReplaceWith");
/** Keeps the earlier values of a field or variable, for `historyOf`. */
export const History: AnnotationType<HistoryValues> = /* @__PURE__ */ erased("History");
