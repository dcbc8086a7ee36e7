// What the runtime uses of Node where it finds it. It imports nothing, so that a bundler has no Node module to find.

interface Host {
  process?: { getBuiltinModule?(name: string): unknown };
}

export function nodeModule<Exports>(name: string): Exports | undefined {
  return (globalThis as Host).process?.getBuiltinModule?.(name) as Exports | undefined;
}
