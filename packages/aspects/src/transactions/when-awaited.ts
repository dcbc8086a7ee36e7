// Work that starts only once it is waited for. A manager that forgets to wait then has nothing to commit half of.

class WhenAwaited extends Promise<unknown> {
  start: (() => void) | undefined;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // `await` calls this too, as the class is not `Promise` itself.
  override then<Value = unknown, Other = never>(
    onValue?: ((value: unknown) => Value | PromiseLike<Value>) | null,
    onError?: ((error: unknown) => Other | PromiseLike<Other>) | null,
  ): Promise<Value | Other> {
    this.start?.();
    return super.then(onValue, onError);
  }
}

/** `work` runs in the async context of this call, where some libraries keep their transaction. */
export function whenAwaited(work: () => unknown): Promise<unknown> {
  let start: (() => void) | undefined;
  const result = new Promise<void>((resolve) => (start = resolve)).then(work);
  const promise = new WhenAwaited((resolve) => resolve(result));
  promise.start = start;
  return promise;
}
