/**
 * State that every copy of the runtime must share. A program can load both the ES module and the CommonJS build.
 * Nothing is created until some woven code needs it.
 */
export function shared<State>(name: string, create: () => State): () => State {
  let state: State | undefined;
  const find = (): State => {
    const key = Symbol.for(`weftwork.${name}`);
    if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: create() });
    return Reflect.get(globalThis, key) as State;
  };
  return () => (state ??= find());
}
