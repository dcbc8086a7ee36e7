// Why a call was refused. No message holds an argument, but for what a schema's own messages quote and is no secret.

const BRAND = /* @__PURE__ */ Symbol.for("weftwork/aspects.refusal");

/**
 * `instanceof` holds between the ES module and the CommonJS build too, as a program can load both. With `detail`, the
 * second argument becomes that property.
 */
function refusal<Instance>(name: string, detail?: string): new (message?: string, options?: ErrorOptions) => Instance {
  class Refusal extends Error {
    constructor(message?: string, options?: ErrorOptions) {
      super(message, options);
      Object.assign(this, { name }, detail && { [detail]: options });
    }

    get [BRAND](): string {
      return name;
    }

    static override [Symbol.hasInstance](value: unknown): boolean {
      return this === Refusal ? Reflect.get(Object(value), BRAND) === name : super[Symbol.hasInstance](value);
    }
  }
  return Object.defineProperty(Refusal, "name", { value: name }) as never;
}

// Each is made by a call that is marked as pure, so that a bundle has only those that it uses. Each has a type of
// its own, so that `instanceof` narrows as it does for a class.

export const AuthorizationError = /* @__PURE__ */ refusal<AuthorizationError>("AuthorizationError");
export interface AuthorizationError extends Error {
  name: string;
}

export interface Issue {
  /** It starts with a parameter's name, or with `result`. */
  path: string;
  message: string;
}

export interface ValidationError extends Error {
  readonly issues: Issue[];
}

export const ValidationError = /* @__PURE__ */ refusal("ValidationError", "issues") as unknown as new (
  message: string,
  issues: Issue[],
) => ValidationError;

export const DuplicateCallError = /* @__PURE__ */ refusal<DuplicateCallError>("DuplicateCallError");
export interface DuplicateCallError extends Error {
  name: string;
}

/** The store of `@Idempotent` could not say whether the call is a repeat, so it did not run. */
export const StoreUnavailableError = /* @__PURE__ */ refusal<StoreUnavailableError>("StoreUnavailableError");
export interface StoreUnavailableError extends Error {
  name: string;
}

/** A call broke the rule of its `propagation`, or its transaction could not commit. */
export const TransactionError = /* @__PURE__ */ refusal<TransactionError>("TransactionError");
export interface TransactionError extends Error {
  name: string;
}

export const TimeoutError = /* @__PURE__ */ refusal<TimeoutError>("TimeoutError");
export interface TimeoutError extends Error {
  name: string;
}

export const CircuitOpenError = /* @__PURE__ */ refusal<CircuitOpenError>("CircuitOpenError");
export interface CircuitOpenError extends Error {
  name: string;
}

export const BulkheadFullError = /* @__PURE__ */ refusal<BulkheadFullError>("BulkheadFullError");
export interface BulkheadFullError extends Error {
  name: string;
}
