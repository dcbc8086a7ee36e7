// Finds where a program reads its own functions: it takes their text, or asks for their caller.
import type * as t from "@babel/types";
import { SENDS_TEXT, type Facts, type FunctionFact } from "@weftwork/engine";
import { boundNames } from "../syntax/names.js";
import {
  forEachChild,
  isFunction,
  isMember,
  isNamed,
  keyName,
  lastName,
  startOf,
  unwrap,
  type Call,
  type Member,
} from "../syntax/nodes.js";
import type { Collector } from "./collector.js";

/** `name` is the last name of the callee. */
export function noteTextCall(collector: Collector, call: Call, name: string): void {
  const callee = unwrap(call.callee);
  const first = call.arguments[0];
  if (!isMember(callee)) {
    if (name === "String") noteRead(collector, first);
  } else if (name === "toString") {
    if (!first) noteRead(collector, callee.object);
  } else if (name === "call") {
    if (lastName(callee.object) === "toString") noteRead(collector, first);
  } else if (SENDS_TEXT.includes(name)) {
    noteRead(collector, sentFunction(name.startsWith("$") ? call.arguments[1] : first));
  }
}

/** Chrome's extensions pass it as the `func` of an object. */
function sentFunction(argument: t.Node | undefined): t.Node | undefined {
  const node = argument && unwrap(argument);
  if (node?.type !== "ObjectExpression") return node;
  const property = node.properties.find(
    (property) => property.type !== "SpreadElement" && keyName(property.key, property.computed) === "func",
  );
  return property?.type === "ObjectProperty" ? property.value : property;
}

export function noteTemplate(collector: Collector, template: t.TemplateLiteral): void {
  for (const expression of template.expressions) noteRead(collector, expression);
}

/** Any tag but `String.raw` gets the function itself, as lit's `html` does. */
export function noteTag(collector: Collector, node: t.TaggedTemplateExpression): void {
  if (pathOf(node.tag)?.join(".") === "String.raw") noteTemplate(collector, node.quasi);
}

export function noteSum(collector: Collector, { operator, left, right }: t.BinaryExpression): void {
  if (operator !== "+") return;
  if (mayBeFunction(left) && hasString(right)) noteRead(collector, left);
  if (mayBeFunction(right) && hasString(left)) noteRead(collector, right);
}

function hasString(value: t.Node): boolean {
  const node = unwrap(value);
  if (node.type === "StringLiteral") return true;
  return node.type === "BinaryExpression" && node.operator === "+" && (hasString(node.right) || hasString(node.left));
}

/** `["(", f, ")()"]` */
export function noteList(collector: Collector, items: (t.Node | null)[]): void {
  let followsBracket = false;
  for (const item of items) {
    if (followsBracket) noteRead(collector, item);
    const node = item && unwrap(item);
    followsBracket = node?.type === "StringLiteral" && node.value === "(";
  }
}

function noteRead({ pending, context }: Collector, value: t.Node | null | undefined): void {
  if (value && mayBeFunction(value))
    pending.textReads.push({ node: unwrap(value), function: context.function ?? undefined });
}

function mayBeFunction(value: t.Node): boolean {
  const node = unwrap(value);
  return node.type === "Identifier" || isMember(node) || isDefinition(node);
}

function isDefinition(node: t.Node): boolean {
  return isFunction(node) || node.type === "ClassExpression";
}

/** The words of `a.b` or `this.a`. */
function pathOf(value: t.Node): string[] | undefined {
  const node = unwrap(value);
  if (node.type === "Identifier") return [node.name];
  if (node.type === "ThisExpression") return ["this"];
  if (!isMember(node) || node.computed || node.property.type !== "Identifier") return undefined;
  return pathOf(node.object)?.concat(node.property.name);
}

/** A function may be declared after the place that reads it, so this waits for the end of the walk. */
export function listTextReads(collector: Collector): void {
  const { facts, pending } = collector;
  if (pending.textReads.length === 0) return;
  const names = definedNames(facts);
  for (const read of pending.textReads) {
    const at = startOf(read.node);
    if (isDefinition(read.node)) {
      facts.textReads.push({ at, path: [] });
      continue;
    }
    const path = names.has(lastName(read.node) ?? "") ? pathOf(read.node) : undefined;
    if (path) facts.textReads.push({ at, path, declaredIn: declaredIn(collector, path[0] ?? "", read.function) });
  }
  facts.textReads.sort((a, b) => a.at - b.at);
}

function definedNames({ functions, classes }: Facts): Set<string> {
  const names = new Set<string>();
  for (const { key, ownName } of functions) {
    if (key?.form === "name") names.add(key.name);
    if (ownName) names.add(ownName);
  }
  for (const { name } of classes) {
    if (name) names.add(name);
  }
  return names;
}

function declaredIn({ facts, nodes }: Collector, name: string, around: number | undefined): number | undefined {
  const position = innermostFunction(facts, around, (_, index) => {
    const node = nodes.functions[index];
    return node !== undefined && isFunction(node) && variablesOf(node).has(name);
  });
  return position === undefined ? undefined : facts.functions[position]?.span[0];
}

/** A bundle is one large function with many reads in it, which must not be walked again for each. */
const knownVariables = new WeakMap<t.Function, Set<string>>();

/** Its parameters, and the variables of all its blocks. */
function variablesOf(owner: t.Function): Set<string> {
  const known = knownVariables.get(owner);
  if (known) return known;
  const patterns: (t.Node | null | undefined)[] = [...owner.params];
  const visit = (node: t.Node): void => {
    if (node.type === "VariableDeclarator") patterns.push(node.id);
    if (node.type === "CatchClause") patterns.push(node.param);
    if (!isFunction(node)) forEachChild(node, visit);
  };
  visit(owner.body);
  const names = new Set(boundNames(patterns));
  knownVariables.set(owner, names);
  return names;
}

/** `f.caller` and `arguments.callee.caller` */
export function noteCallerRead({ facts, context }: Collector, node: Member): void {
  if (node.computed || !isNamed(node.property, "caller")) return;
  const path = pathOf(node.object)?.join(".");
  if (path === undefined) return;
  const position = innermostFunction(facts, context.function, ({ form, key, ownName }) =>
    path === "arguments.callee" ? form !== "arrow" : ownName === path || (key?.form === "name" && key.name === path),
  );
  if (position !== undefined) facts.callerReads.push({ at: startOf(node.property), function: position });
}

/** The position of the first function that fits, from the one at `start` outwards. */
function innermostFunction(
  facts: Facts,
  start: number | null | undefined,
  fits: (fact: FunctionFact, position: number) => boolean,
): number | undefined {
  let position = start;
  while (typeof position === "number") {
    const fact = facts.functions[position];
    if (fact && fits(fact, position)) return position;
    position = fact?.context.function;
  }
  return undefined;
}
