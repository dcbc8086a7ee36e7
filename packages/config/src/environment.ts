// Which environment a build is for, and how it knows.
import { nameOf, nodesOfSource } from "@weftwork/syntax";

export interface Environment {
  name: string;
  /** What named it, such as `NODE_ENV`. There is none where the name was only assumed. */
  source?: string;
  /** Another name that the host has for it, and where that came from. */
  rival?: Told;
}

/** A name, and what in the host gave it, such as `webpack's mode`. */
export type Told = [name: string, source: string];

/** NODE_ENV comes first, so that it can name an environment that the host has no mode for. */
export function currentEnvironment(told?: Told): Environment {
  const name = process.env.NODE_ENV;
  if (name) return { name, source: "NODE_ENV", rival: told?.[0] === name ? undefined : told };
  return told ? { name: told[0], source: told[1] } : { name: "development" };
}

/** For the `environment` option of `weaveSource` and the test helpers. */
export function namedEnvironment(name: string | undefined): Environment {
  return name ? { name, source: "the option" } : currentEnvironment();
}

/** What a bundler's `define` makes of `process.env.NODE_ENV`. Its values are code. */
export function definedEnvironment(define: object | undefined, source: string): Told | undefined {
  const values: Record<string, unknown> = { ...define };
  const code = values["process.env.NODE_ENV"] ?? Reflect.get(Object(values["process.env"]) as object, "NODE_ENV");
  const name = typeof code === "string" ? /^\s*(["'`])(.+)\1\s*$/.exec(code)?.[2] : undefined;
  return name === undefined ? undefined : [name, source];
}

export function describeEnvironment({ name, source }: Environment): string {
  return `"${name}", ${source ? `from ${source}` : "assumed, as NODE_ENV is not set"}`;
}

/** Whether a script names NODE_ENV, as a key or in a string of its own. */
export function readsNodeEnv(file: string, bytes: Buffer): boolean {
  return bytes.includes("NODE_ENV") && nodesOfSource(file, bytes.toString()).some((it) => nameOf(it) === "NODE_ENV");
}

/** Runs a script as if NODE_ENV named the environment, which it does not where the host told it. */
export function inEnvironment<Result>({ name, source }: Environment, run: () => Result): Result {
  const before = process.env.NODE_ENV;
  if (source) process.env.NODE_ENV = name;
  try {
    return run();
  } finally {
    if (before === undefined) delete process.env.NODE_ENV;
    else process.env.NODE_ENV = before;
  }
}
