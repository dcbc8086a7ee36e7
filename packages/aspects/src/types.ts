// What the aspects are given from outside. These match the libraries' own types, and need none of them installed.
import type { Lambda } from "./calls/call.js";

export type Level = "trace" | "debug" | "info" | "warn" | "error";

/** As pino has it. The record is plain JSON, with no secret in it. */
export type Logger = Record<Level, (record: Record<string, unknown>, message: string) => void> & {
  isLevelEnabled?(level: string): boolean;
};

/** Its methods take the message first. */
export interface WinstonLogger {
  transports: unknown[];
  log(entry: { level: string; message: string }): unknown;
  isLevelEnabled?(level: string): boolean;
}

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

/** Where `@Idempotent` keeps its locks, for several servers. Each step must be atomic. */
export interface LockStore {
  /** Takes the lock unless it is held. `key` is a hash, and `token` is this call's own. */
  acquire(key: string, token: string, milliseconds: number): Promise<boolean>;
  /** Frees the lock, if `token` still holds it. */
  release(key: string, token: string): Promise<void>;
  /** Has it last this long from now, if `token` still holds it. Without this, a call that outlasts its lock is only reported. */
  extend?(key: string, token: string, milliseconds: number): Promise<boolean>;
  /** For `replay`. `recall` gives what `remember` was given, or nothing. */
  remember?(key: string, value: unknown, milliseconds: number): Promise<void>;
  recall?(key: string): Promise<unknown>;
}

/** Where `@Cached` keeps results, for several servers. `cache` is its name, and `key` is a hash. */
export interface CacheStore {
  /** The version changes with each `drop` in that cache. */
  read(cache: string, key: string): Promise<{ version: string; value?: unknown }>;
  /** With a version, it writes only if that still holds. */
  write(cache: string, key: string, value: unknown, milliseconds: number, version?: string): Promise<void>;
  /** With no key, it drops every entry. */
  drop(cache: string, key?: string): Promise<void>;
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

export interface Settings {
  /** For `@Log` and `@Audit`. The default is the console. */
  logger?: Logger | WinstonLogger;
  /** For `@Audit` alone. */
  auditLogger?: Logger | WinstonLogger;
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
