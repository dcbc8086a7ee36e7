// Describes decorators, and the values that their arguments spell out.
import type * as t from "@babel/types";
import { MAX_VALUE_DEPTH, type Argument, type DecoratorFact, type Marks } from "@weftwork/engine";
import { mentions } from "../syntax/names.js";
import { forEachChild, keyName, spanOf, stringOf, unwrap } from "../syntax/nodes.js";
import type { Collector } from "./collector.js";

/** `className` is that of the class that the decorators are in or on. */
export function collectMarks(
  collector: Collector,
  anchors: number[],
  decorators: t.Decorator[] | null | undefined,
  className: string | null | undefined,
): Marks {
  if (!decorators?.length) return { anchors };
  return { anchors, decorators: decorators.map((decorator) => collectDecorator(collector, decorator, className)) };
}

/** A decorator itself is no join point, but its arguments are code like any other. */
function collectDecorator(
  collector: Collector,
  decorator: t.Decorator,
  className: string | null | undefined,
): DecoratorFact {
  const node = unwrap(decorator.expression);
  const values = node.type === "CallExpression" ? node.arguments : [];
  for (const value of values) collector.visit(value);
  return {
    span: spanOf(decorator),
    callee: collector.scopes.reference(node.type === "CallExpression" ? node.callee : node),
    arguments: values.map((value) => describeArgument(value, 0)),
    hasSeveralArguments: values.length > 1 || values[0]?.type === "SpreadElement" || undefined,
    usesOwnClass: (!!className && mentions(values).has(className)) || undefined,
    usesPrivateName: values.some(hasPrivateName) || undefined,
  };
}

function hasPrivateName(node: t.Node): boolean {
  let found = node.type === "PrivateName";
  forEachChild(node, (child) => {
    found ||= hasPrivateName(child);
  });
  return found;
}

function describeArgument(value: t.Node | null, depth: number): Argument {
  if (!value || depth > MAX_VALUE_DEPTH) return "computed";
  const node = unwrap(value);
  switch (node.type) {
    case "Identifier":
      return node.name === "undefined" ? "undefined" : "computed";
    case "NullLiteral":
      return "null";
    case "BooleanLiteral":
      return { bool: node.value };
    case "NumericLiteral":
    case "UnaryExpression": {
      const number = numberOf(node);
      // `JSON.stringify` drops the sign of -0.
      return Number.isFinite(number) && !Object.is(number, -0) ? { number } : "computed";
    }
    case "ArrayExpression":
      return { array: node.elements.map((element) => describeArgument(element, depth + 1)) };
    case "ObjectExpression":
      return { object: node.properties.map((property) => describeProperty(property, depth + 1)) };
    default: {
      const string = stringOf(node);
      return string === undefined ? "computed" : { string };
    }
  }
}

/** NaN for anything but a literal, with or without a sign. */
function numberOf(node: t.NumericLiteral | t.UnaryExpression): number {
  if (node.type === "NumericLiteral") return node.value;
  const operand = unwrap(node.argument);
  if (operand.type !== "NumericLiteral") return NaN;
  if (node.operator === "-") return -operand.value;
  return node.operator === "+" ? operand.value : NaN;
}

function describeProperty(
  property: t.ObjectExpression["properties"][number],
  depth: number,
): [string | null, Argument] {
  if (property.type === "SpreadElement" || property.computed) return [null, "computed"];
  const key = keyName(property.key) ?? null;
  if (property.type === "ObjectMethod" || key === null) return [key, "computed"];
  const setsPrototype = key === "__proto__" && !property.shorthand;
  return setsPrototype ? [null, "computed"] : [key, describeArgument(property.value, depth)];
}
