// Templates such as `"order #{order.id}"`. They are taken apart once, and nothing in them is run.
import type { Signature } from "weftwork";
import type { Text } from "../annotations.js";
import { isPattern, paramsOf, shorthandsOf, type Call, type Lambda } from "./call.js";
import { parsePath } from "./path.js";

export interface Hole {
  /** As it is written. */
  text: string;
  /** A parameter, or a part of the call. */
  root: string;
  isParameter: boolean;
  steps: string[];
}

export type Template = (string | Hole)[];
export type Compiled = Template | Lambda<unknown>;

/** The names that its parameters bind. */
export function namesIn({ parameters }: Signature): string[] {
  return parameters.flatMap(({ name }) => (isPattern(name) ? shorthandsOf(name) : [name]));
}

/** `hasResult` is for a template that is filled after the call. */
export function compile(text: Text, signature: Signature, hasResult = false): Compiled {
  if (typeof text === "function") return text;
  if (typeof text !== "string") throw new TypeError("A template is a string or a lambda.");
  const parameters = namesIn(signature);
  const others = ["this", "args", "context", ...(hasResult ? ["result"] : [])];
  return text.split(/#\{([^{}]*)\}/).map((part, n) => {
    if (n % 2 === 0 && part.includes("#{")) throw new TypeError(`A #{ in "${text}" is not closed. End it with }.`);
    if (n % 2 === 0) return part;
    const [root = "", ...steps] = parsePath(part);
    const isParameter = parameters.includes(root);
    if (!isParameter && !others.includes(root))
      throw new TypeError(
        `#{${part}} names nothing here. Start it with one of: ${[...parameters, ...others].join(", ")}.`,
      );
    return { text: part, root, isParameter, steps };
  });
}

export function rootOf({ root, isParameter }: Hole, call: Call): unknown {
  return isParameter ? paramsOf(call)[root] : call[root as "this" | "args" | "context" | "result"];
}
