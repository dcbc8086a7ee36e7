// Describes runs of property reads and calls.
import type * as t from "@babel/types";
import type { LinkFact, UrlArgument } from "@weftwork/engine";
import { flatten, operandsOf, type Chain, type LinkNode } from "../syntax/chain.js";
import {
  isCall,
  isFunctionValue,
  isMember,
  isNamed,
  lastName,
  spanOf,
  startOf,
  unwrap,
  type Call,
} from "../syntax/nodes.js";
import type { Collector } from "./collector.js";
import { noteExportCall } from "./exports.js";
import { macroLinks, noteIfHoisted } from "./macros.js";
import { isHookName } from "./react.js";
import { noteCallerRead, noteTag, noteTextCall } from "./readers.js";
import { keyOf } from "./scopes.js";
import { describeType } from "./types.js";
import { noteEval, noteKey } from "./uses.js";
import { noteLoad } from "./woven.js";

/** `node` is `root`, or the `delete` that has it as its operand. */
export function collectChain(collector: Collector, node: t.Node, root: t.Node): void {
  const chain = flatten(root);
  if (noteIfHoisted(collector, chain)) return;
  const { base, links } = chain;
  collector.visit(base);
  for (const link of links) collectOperands(collector, link.node);
  if (!collector.wants("call") && !collector.wants("get")) return;

  const baseSpan = spanOf(unwrap(base));
  let at = baseSpan[0];
  const described = links.map((link) => {
    if (isMember(link.node)) at = startOf(unwrap(link.node.property));
    return describe(link, at);
  });
  collector.add("chains", node, {
    base: collector.scopes.reference(base),
    baseSpan,
    baseName: bareName(base),
    links: described,
    deletes: node !== root,
    macroLinks: macroLinks(collector, chain),
    context: collector.context,
  });
}

function collectOperands(collector: Collector, link: LinkNode): void {
  if (isMember(link)) {
    noteKey(collector, link.property, link.computed);
    noteCallerRead(collector, link);
    if (link.computed) collector.visit(link.property);
  } else if (link.type === "TaggedTemplateExpression") {
    noteTag(collector, link);
    for (const expression of link.quasi.expressions) collector.visit(expression);
  } else {
    collectArguments(collector, link);
  }
}

/** Also of `super()`, `import()`, `require()` and `eval()`, which are no links. */
export function collectArguments(collector: Collector, call: Call | t.NewExpression): void {
  const name = lastName(call.callee);
  if (isCall(call)) noteCall(collector, call, name);
  const [first] = call.arguments;
  for (const argument of call.arguments) {
    const isPassed = argument === first && isFunctionValue(unwrap(argument));
    collector.visit(argument, isPassed ? { passedTo: name } : undefined);
  }
}

/** `name` is the last name of the callee. */
function noteCall(collector: Collector, call: Call, name: string | undefined): void {
  noteLoad(collector, call.arguments);
  if (name === undefined) return;
  if (isHookName(name)) collector.body.callsHook = true;
  noteExportCall(collector, call, name);
  noteTextCall(collector, call, name);

  const callee = unwrap(call.callee);
  if (callee.type !== "Identifier") return;
  if (name === "eval" && call.type === "CallExpression") noteEval(collector, call);
  if (!collector.interest.wantsCalledNames) return;
  const found = collector.scopes.name(name);
  if (found.binding !== "local" || found.import)
    collector.facts.calledNames.push({ at: startOf(callee), name, import: found.import });
}

function bareName(base: t.Node): string | undefined {
  if (base.extra?.parenthesized) return undefined;
  if (base.type === "ThisExpression") return "this";
  if (base.type === "Super") return "super";
  return base.type === "Identifier" ? base.name : undefined;
}

function describe({ node, cast }: Chain["links"][number], at: number): LinkFact {
  const shortCircuits = node.type === "OptionalMemberExpression" || node.type === "OptionalCallExpression";
  const fact: LinkFact = {
    at,
    end: node.end ?? 0,
    form: "member",
    optional: shortCircuits && node.optional,
    shortCircuits,
    cast: cast && describeType(cast),
  };
  if (isMember(node)) {
    fact.key = keyOf(node.property, node.computed);
  } else if (node.type === "TaggedTemplateExpression") {
    fact.form = "template";
    fact.argumentCount = operandsOf(node).length + 1;
  } else {
    fact.form = node.type === "NewExpression" ? "new" : "call";
    fact.argumentCount = node.arguments.some(({ type }) => type === "SpreadElement")
      ? undefined
      : node.arguments.length;
    fact.url = urlArgument(node.arguments);
  }
  return fact;
}

function urlArgument(values: t.Node[]): UrlArgument | undefined {
  if (isRelativeUrl(values)) return "relative";
  const first = values[0] && unwrap(values[0]);
  const isUrl = first?.type === "NewExpression" && isNamed(unwrap(first.callee), "URL");
  return isUrl && isRelativeUrl(first.arguments) ? "url" : undefined;
}

/** `"./a.js", import.meta.url` */
function isRelativeUrl([first, second]: t.Node[]): boolean {
  if (!first || !second) return false;
  const path = unwrap(first);
  const base = unwrap(second);
  if (path.type !== "StringLiteral" && path.type !== "TemplateLiteral") return false;
  const object = isMember(base) && lastName(base) === "url" ? unwrap(base.object) : undefined;
  return object?.type === "MetaProperty" && object.meta.name === "import";
}
