/** Tells `configure` of `weftwork/aspects` that this process weaves what it loads. */
export function announceWeaving(): void {
  const key = Symbol.for("weftwork/aspects.weaving");
  Reflect.set(globalThis, key, Object.assign(Reflect.get(globalThis, key) ?? {}, { isWoven: true }));
}
