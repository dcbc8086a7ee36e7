// A parameter, taken apart.
import type * as t from "@babel/types";
import { isNamed } from "./nodes.js";

export interface ParameterParts {
  /** The name or pattern. */
  target: t.Node;
  /** The node that has the type and `?`. */
  typed: t.Node & { typeAnnotation?: t.Node | null; optional?: unknown };
  /** The node that has the decorators. */
  decorated: t.Node & { decorators?: t.Decorator[] | null };
  /** With its default or dots, but not its `private` or `readonly`. */
  plain: t.Node;
}

export function partsOf(parameter: t.Node): ParameterParts {
  const plain = parameter.type === "TSParameterProperty" ? parameter.parameter : parameter;
  const typed = plain.type === "AssignmentPattern" ? plain.left : plain;
  const decorated = [parameter, plain].find(hasDecorators) ?? typed;
  return { target: typed.type === "RestElement" ? typed.argument : typed, typed, decorated, plain };
}

function hasDecorators(node: ParameterParts["decorated"]): boolean {
  return !!node.decorators?.length;
}

/** TypeScript's `this` parameter is only a type. */
export function realParameters<Parameter extends t.Node>(parameters: Parameter[]): Parameter[] {
  return parameters[0] && isNamed(parameters[0], "this") ? parameters.slice(1) : parameters;
}
