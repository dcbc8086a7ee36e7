// What the aspects are given from outside. These match the libraries' own types, and need none of them installed.
import type { Lambda } from "./calls/call.js";
import type { Logger, WinstonLogger } from "./loggers.js";
import type { CacheStore, LockStore } from "./stores.js";

export type * from "./loggers.js";
export type * from "./stores.js";

export type Attributes = Record<string, string>;

export interface Measurement {
  kind: "duration" | "count";
  /** Only with `semanticConventions`. Without it, a duration is in milliseconds. */
  unit?: "s" | "{call}";
  name: string;
  value: number;
  attributes: Attributes;
}

/** An OpenTelemetry meter. */
export interface Meter {
  createCounter(name: string, options?: { unit: string }): { add(value: number, attributes: Attributes): void };
  createHistogram(name: string, options: { unit: string }): { record(value: number, attributes: Attributes): void };
}

export type SchemaResult =
  | { readonly value: unknown; readonly issues?: undefined }
  | { readonly issues: readonly { message: string; path?: readonly (PropertyKey | { key: PropertyKey })[] }[] };

/** A [Standard Schema](https://standardschema.dev), such as one of zod. */
export interface Schema {
  readonly "~standard": { validate(value: unknown): SchemaResult | Promise<SchemaResult> };
}

/** Runs `work` in a transaction. It commits if that succeeds, and otherwise rolls back. */
// Each library has its own type for a transaction, and its own idea of what `work` gives.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type TransactionManager = (work: (transaction?: unknown) => any) => unknown;

/** Only `true` lets the call through. */
export type Policy = Lambda<boolean | Promise<boolean>>;

export type Condition = Lambda<unknown>;

export interface Change {
  /** There is none for a variable. */
  target: unknown;
  name: string;
  previous: unknown;
  next: unknown;
}

/** `true` stops the write. */
export type Veto = (change: Change) => boolean;

/** `Settings<WinstonLogger>` is the type of settings that hold a logger of winston. `configure` takes either kind. */
export interface Settings<AnyLogger extends Logger | WinstonLogger = Logger> {
  /** For `@Log` and `@Audit`. The default is the console. */
  logger?: AnyLogger;
  /** For `@Audit` alone. */
  auditLogger?: AnyLogger;
  /** Parameters and properties with these names, or such a word in their names, are always secret. Case, `-` and `_` do not count. */
  secretNames?: string[];
  /** Takes the measurements. With neither this nor `onMetric`, the logger does. */
  meter?: Meter;
  onMetric?(measurement: Measurement): void;
  /** Measures as OpenTelemetry's conventions have it: in seconds, and with `error.type`. */
  semanticConventions?: boolean;
  /** For `@Transactional`, by name. */
  transactions?: Record<string, TransactionManager>;
  /** For `@Cached({ store })`, by name. */
  stores?: Record<string, CacheStore>;
  /** For `@Idempotent`. The default is this process's memory. */
  store?: LockStore;
  /** Mixed into the hash that a store gets, so that whoever reads the store cannot guess at the arguments. */
  keySecret?: string;
  /** For `@When` and `@ReplaceWith`. The default is `WEFTWORK_PROFILES`, split at commas, or else `NODE_ENV`. */
  profiles?: string[];
  /** These give names to what a comment cannot hold. */
  policies?: Record<string, Policy>;
  schemas?: Record<string, Schema>;
  conditions?: Record<string, Condition>;
  replacements?: Record<string, object>;
  vetoes?: Record<string, Veto>;
  /** Is told of a fault that does not stop the call, as when a logger or a cache's store fails. The default is the console. */
  onError?(message: string): void;
}
