// Notes how a function's code may reach its own `arguments`, `this` and `new.target`.
import type * as t from "@babel/types";
import type { BodyFact } from "@weftwork/engine";
import { keyName, unwrap } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";
import { JOIN_POINT_CLASS } from "./woven.js";

const SHARED_WITH_ARROWS = [
  "usesArguments",
  "usesThis",
  "usesSuper",
  "usesNewTarget",
  "usesEval",
  "namesArguments",
  "namesNewTarget",
  "usesCallee",
  "hasThisInJsx",
] as const;

/** What an arrow uses is that of the function around it. */
export function passUsesOut(arrow: BodyFact, outer: BodyFact): void {
  for (const use of SHARED_WITH_ARROWS) {
    if (arrow[use]) outer[use] = true;
  }
}

/** The name of a property, or a key in an object, a class or a pattern. */
export function noteKey(collector: Collector, key: t.Node, computed?: boolean | null): void {
  const name = keyName(key, computed);
  noteString(collector, name);
  if (name === JOIN_POINT_CLASS) collector.pending.readsJoinPointClass = true;
}

export function noteString({ body }: Collector, text: string | undefined): void {
  if (text === "callee") body.usesCallee = true;
}

/** The text that a direct `eval` is given is code, which no tree describes. */
export function noteEval({ body }: Collector, call: t.CallExpression): void {
  body.usesEval = true;
  body.usesArguments = true;
  for (const text of call.arguments.flatMap(textsIn)) {
    if (hasWord(text, "arguments")) body.namesArguments = true;
    if (hasWord(text, String.raw`new\.target`)) body.namesNewTarget = true;
    if (hasWord(text, "callee")) body.usesCallee = true;
  }
}

function hasWord(code: string, pattern: string): boolean {
  return new RegExp(String.raw`(?<![\p{ID_Continue}$])${pattern}(?![\p{ID_Continue}$])`, "u").test(code);
}

function textsIn(value: t.Node): string[] {
  const node = unwrap(value);
  if (node.type === "StringLiteral") return [node.value];
  if (node.type === "TemplateLiteral") return node.quasis.map(({ value }) => value.cooked ?? value.raw);
  return node.type === "BinaryExpression" ? [...textsIn(node.left), ...textsIn(node.right)] : [];
}
