// Query builders and Observables start their work when the caller asks. Each stays the very object that it is: the
// method that starts it is replaced for one use.

export interface Ending {
  returned(result: unknown): void;
  threw(error: unknown): void;
  /** It was dropped or cancelled, or ran in a way that cannot be seen. */
  lost(): void;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;
type Handler = ((value?: unknown) => unknown) | undefined;

/** An object that is returned again and again, and never used, keeps this many calls waiting. */
const MOST_WAITING = 32;

const waiting = /* @__PURE__ */ new WeakMap<object, Ending[]>();
let dropped: FinalizationRegistry<Ending[]> | undefined;

function toAll(endings: Ending[]): Ending {
  const each = (how: keyof Ending) => (value?: unknown) => endings.forEach((ending) => ending[how](value));
  return { returned: each("returned"), threw: each("threw"), lost: each("lost") };
}

function onFirstUse(
  object: object,
  key: string,
  ending: Ending,
  use: (start: Method, args: unknown[], ending: Ending) => unknown,
): void {
  const known = waiting.get(object);
  if (known) return known.push(ending) > MOST_WAITING ? known.shift()?.lost() : undefined;
  const [endings, own, method] = [
    [ending],
    Object.getOwnPropertyDescriptor(object, key),
    Reflect.get(object, key) as Method,
  ];
  const value: Method = function (...args) {
    // A copy of the object may have taken this along.
    if (waiting.get(object) !== endings || this !== object) return method.apply(this, args);
    waiting.delete(object);
    dropped?.unregister(endings);
    if (own) Reflect.defineProperty(object, key, own);
    else Reflect.deleteProperty(object, key);
    return use(method.bind(this), args, toAll(endings));
  };
  if (!Reflect.defineProperty(object, key, { value, configurable: true, writable: true })) return ending.lost();
  waiting.set(object, endings);
  // Not every host has it.
  dropped ??= globalThis.FinalizationRegistry && new FinalizationRegistry((all) => toAll(all).lost());
  dropped?.register(object, endings, endings);
}

export function watchThenable(thenable: object, first: Ending): void {
  onFirstUse(thenable, "then", first, (then, [onValue, onError], ending) => {
    const pass = (how: "returned" | "threw", handler: unknown) => (value: unknown) => {
      ending[how](value);
      if (typeof handler === "function") return handler(value) as unknown;
      if (how === "threw") throw value;
      return value;
    };
    try {
      return then(pass("returned", onValue), pass("threw", onError));
    } catch (error) {
      return pass("threw", undefined)(error);
    }
  });
}

/** Of RxJS. A subject is a value, and no work that ends. */
export function isObservable(value: object): boolean {
  return "subscribe" in value && "pipe" in value && "forEach" in value && !("next" in value);
}

/** Its result is its last value. */
export function watchObservable(observable: object, first: Ending): void {
  onFirstUse(observable, "subscribe", first, (subscribe, [next, error, complete], ending) => {
    const given = (typeof next === "object" && next ? next : { next, error, complete }) as Record<string, Handler>;
    // An operator's subscriber must get there itself, or it could not stop a source that never pauses.
    const [target, original] =
      "add" in given ? [given, { next: given.next, error: given.error, complete: given.complete }] : [{}, given];
    let last: unknown;
    const observer = Object.assign(target, {
      next: (value: unknown) => original.next?.call(given, (last = value)),
      complete: () => (ending.returned(last), original.complete?.call(given)),
      error(thrown: unknown) {
        ending.threw(thrown);
        if (!original.error) throw thrown;
        original.error.call(given, thrown);
      },
    });
    const subscription = subscribe(observer) as { add?(teardown: () => void): void } | undefined;
    // `firstValueFrom` leaves at the first value, and the source may complete right after it.
    subscription?.add?.(() => queueMicrotask(ending.lost));
    return subscription;
  });
}
