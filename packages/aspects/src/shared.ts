/** State that the ES module and the CommonJS build must share, as a program can load both. */
export function shared<State>(name: string, create: () => State): () => State {
  const key = Symbol.for(`weftwork/aspects.${name}`);
  return () => ((globalThis as Record<symbol, State | undefined>)[key] ??= create());
}

interface Host {
  process?: { env?: Record<string, string | undefined>; getBuiltinModule?(name: string): unknown };
}

/** There is none in a browser. */
export function nodeProcess(): Host["process"] {
  return (globalThis as Host).process;
}
