// Why a call was refused. No message holds an argument, but for what a schema's own messages quote.

const BRAND = Symbol.for("weftwork/aspects.refusal");

/** `instanceof` holds between the ES module and the CommonJS build too, as a program can load both. */
function refusal(name: string): new (message?: string, options?: ErrorOptions) => Error {
  return class Refusal extends Error {
    override name = name;

    get [BRAND](): string {
      return name;
    }

    static override [Symbol.hasInstance](value: unknown): boolean {
      const isOurs = Object.getPrototypeOf(this) === Refusal;
      return isOurs ? Reflect.get(Object(value), BRAND) === name : super[Symbol.hasInstance](value);
    }
  };
}

export class AuthorizationError extends /* @__PURE__ */ refusal("AuthorizationError") {}

export interface Issue {
  /** It starts with a parameter's name, or with `result`. */
  path: string;
  message: string;
}

export class ValidationError extends /* @__PURE__ */ refusal("ValidationError") {
  constructor(
    message: string,
    readonly issues: Issue[],
  ) {
    super(message);
  }
}

export class DuplicateCallError extends /* @__PURE__ */ refusal("DuplicateCallError") {}

/** The store of `@Idempotent` could not say whether the call is a repeat, so it did not run. */
export class StoreUnavailableError extends /* @__PURE__ */ refusal("StoreUnavailableError") {}
