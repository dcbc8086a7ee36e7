// Tells whether a weaver has been over a file, also when a compiler has been over it since.
import type * as t from "@babel/types";
import { flatten } from "../syntax/chain.js";
import { isMember, keyName, lastName, unwrap } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";

export const JOIN_POINT_CLASS = "WovenJoinPoint";

const RUNTIMES = ["weftwork/runtime", "weftwork-runtime/runtime"];

function isRuntime(value: t.Node | null): boolean {
  const node = value && unwrap(value);
  return node?.type === "StringLiteral" && RUNTIMES.includes(node.value);
}

export function noteImport({ facts, pending }: Collector, node: t.ImportDeclaration): void {
  if (!isRuntime(node.source)) return;
  pending.loadsRuntime = true;
  facts.isWoven ||= node.specifiers.some(
    (specifier) => specifier.type === "ImportSpecifier" && keyName(specifier.imported) === JOIN_POINT_CLASS,
  );
}

/** Bundlers rename `require`, and AMD and SystemJS take a list of modules. So any call that is given the runtime's name counts. */
export function noteLoad({ pending }: Collector, values: t.Node[]): void {
  for (const value of values) {
    if (value.type === "ArrayExpression" ? value.elements.some(isRuntime) : isRuntime(value))
      pending.loadsRuntime = true;
  }
}

/** A compiler drops the import where all advice is inlined, but each copy has `if (….length < 0) throw [_site, …]`. */
export function noteCondition({ facts }: Collector, node: t.IfStatement): void {
  const test = unwrap(node.test);
  if (test.type !== "BinaryExpression" || test.operator !== "<") return;
  const limit = unwrap(test.right);
  if (limit.type !== "NumericLiteral" || limit.value !== 0) return;
  if (!isMember(unwrap(test.left)) || lastName(test.left) !== "length") return;

  const statement = node.consequent.type === "BlockStatement" ? node.consequent.body[0] : node.consequent;
  const thrown = statement?.type === "ThrowStatement" ? unwrap(statement.argument) : undefined;
  const first = thrown?.type === "ArrayExpression" ? thrown.elements[0] : undefined;
  const site = first && unwrap(flatten(first).base);
  facts.isWoven ||= site?.type === "Identifier" && site.name.startsWith("_");
}

export function decideIfWoven({ facts, pending }: Collector): void {
  facts.isWoven ||= pending.loadsRuntime && pending.readsJoinPointClass;
}
