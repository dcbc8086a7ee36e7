/** State that the ES module and the CommonJS build must share, as a program can load both. */
export function shared<State>(name: string, create: () => State): () => State {
  let state: State | undefined;
  const all = globalThis as Record<symbol, State | undefined>;
  return () => (state ??= all[Symbol.for(`weftwork/aspects.${name}`)] ??= create());
}

interface Host {
  process?: { env?: Record<string, string | undefined>; getBuiltinModule?(name: string): unknown };
}

/** There is none in a browser. */
export function nodeProcess(): Host["process"] {
  return (globalThis as Host).process;
}
