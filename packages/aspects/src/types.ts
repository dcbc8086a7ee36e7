// What the aspects are given from outside. These match the libraries' own types, and need none of them installed.
import type { Lambda } from "./calls/call.js";

export type Level = "trace" | "debug" | "info" | "warn" | "error";

/** As pino has it. The record is plain JSON, with no secret in it. */
export type Logger = Record<Level, (record: Record<string, unknown>, message: string) => void> & {
  isLevelEnabled?(level: string): boolean;
};

export type Attributes = Record<string, string>;

export interface Measurement {
  /** A duration is in milliseconds. */
  kind: "duration" | "count";
  name: string;
  value: number;
  attributes: Attributes;
}

/** An OpenTelemetry meter. */
export interface Meter {
  createCounter(name: string): { add(value: number, attributes: Attributes): void };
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
}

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
  logger?: Logger;
  /** For `@Audit` alone. */
  auditLogger?: Logger;
  /** Parameters and properties with these names are always secret. Case, `-` and `_` do not count. */
  secretNames?: string[];
  /** Takes the measurements. With neither this nor `onMetric`, the logger does. */
  meter?: Meter;
  onMetric?(measurement: Measurement): void;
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
  /** Is told when a logger, a meter or a release fails. The call goes on. The default is the console. */
  onError?(message: string): void;
}
