// Gives a function the engine's body, which has the function's own statements, and perhaps its parameters, in it.
import { cloneNode } from "@babel/types";
import type * as t from "@babel/types";
import type { FunctionEdit } from "@weftwork/engine";
import { redeclaredParameters } from "../syntax/names.js";
import { forEachChild, isField, isFunction, isSuperCall, isSuperStatement, mapChildren } from "../syntax/nodes.js";
import { partsOf, realParameters } from "../syntax/parameters.js";
import type { Rewriter } from "./rewriter.js";
import { block, identifier, numbered } from "./templates.js";

const VOID: t.Expression = {
  type: "UnaryExpression",
  operator: "void",
  prefix: true,
  argument: { type: "NumericLiteral", value: 0 },
};

export function rewriteFunction(it: Rewriter, node: t.Function): t.Node {
  assignParameterProperties(it, node);
  const edit = it.edits.functions.get(node);
  if (!edit) return node;
  if (node.body.type !== "BlockStatement") {
    Object.assign(node, {
      body: block([{ type: "ReturnStatement", argument: node.body, loc: node.body.loc }]),
      expression: false,
    });
  }
  const body = node.body as t.BlockStatement;
  const redeclared = redeclaredParameters(node.params, body.body).map(identifier);
  replaceOwnSyntax(it, node, edit);

  const parameters = realParameters<t.Node>(node.params);
  const originals = parameters.map(untyped);
  const pattern: t.ObjectPattern = { type: "ObjectPattern", properties: originals.map(byPosition) };
  if (edit.standIns) {
    const standIns = edit.standIns.map((name, n) => standIn(parameters[n] as t.Node, name));
    const rest = edit.rest ? [{ type: "RestElement", argument: identifier(edit.rest) }] : [];
    Object.assign(node, {
      params: [...node.params.slice(0, node.params.length - parameters.length), ...standIns, ...rest],
    });
  }
  const names = realParameters<t.Node>(node.params).map((parameter) =>
    identifier((partsOf(parameter).target as t.Identifier).name),
  );
  if (edit.onCall !== null) {
    const { params } = it.templates.expression(edit.onCall, node) as t.ArrowFunctionExpression;
    Object.assign(node, { params: [...node.params, ...params] });
  }
  const holes = {
    ...numbered("", names),
    ...numbered("redeclared", redeclared),
    parameters: originals,
    pattern,
  };

  const start = edit.afterSuper ? body.body.findIndex(isSuperStatement) + 1 : 0;
  const place = "key" in node ? node.key : "id" in node && node.id ? node.id : node;
  const filling = { ...holes, body: body.body.slice(start) };
  it.declare(edit.declare, place, filling);
  body.body = [...body.body.slice(0, start), ...it.templates.statements(edit.body, place, filling)];
  body.directives.push(...it.templates.directives(edit.body));
  if (edit.dropsStrict) body.directives = body.directives.filter(({ value }) => value.value !== "use strict");
  return edit.becomes === null ? node : graft(it.templates.expression(edit.becomes, node), node);
}

/** Gives the function or method of a template all that an arrow has. */
function graft(replacement: t.Expression, arrow: t.Function): t.Node {
  const { params, body, typeParameters, returnType, loc, leadingComments } = arrow;
  const visit = (node: t.Node): void =>
    node.type === "FunctionExpression" || node.type === "ObjectMethod"
      ? void Object.assign(node, { params, body, typeParameters, returnType, loc })
      : forEachChild(node, visit);
  visit(replacement);
  return Object.assign(replacement, { leadingComments });
}

/** The compiler assigns them first thing, or just after `super()`. Their advice follows. */
function assignParameterProperties(it: Rewriter, node: t.Function): void {
  if (node.type !== "ClassMethod" || node.kind !== "constructor") return;
  const statements = node.params.flatMap((parameter) => {
    const name = partsOf(parameter).target as t.Identifier;
    return it.templates.statements(it.edits.writes.get(parameter)?.code ?? null, name, {
      value: identifier(name.name),
    });
  });
  node.body.body.splice(node.body.body.findIndex(isSuperStatement) + 1, 0, ...statements);
}

/** Replaces the function's own `return`, `super()`, `this` and `new.target`, as the edit asks. */
function replaceOwnSyntax(it: Rewriter, root: t.Function, edit: FunctionEdit): void {
  const { returns, superCall, newTarget } = edit;
  const replace = (node: t.Node, inArrow: boolean): t.Node => {
    const isOwn = (key: string): boolean =>
      key === "key" || key === "decorators" || !(isFunction(node) || isField(node) || node.type === "StaticBlock");
    const isArrow = node.type === "ArrowFunctionExpression";
    mapChildren(node, (child, key) => (isArrow || isOwn(key) ? replace(child, inArrow || isArrow) : child));
    if (returns !== null && node.type === "ReturnStatement" && !inArrow) {
      const labelled = it.templates.statement(returns, node, { value: node.argument ?? cloneNode(VOID) });
      const replacement = (labelled as t.LabeledStatement).body as t.BlockStatement;
      // Coverage tools count the statement that has the position.
      Object.assign(replacement.body[0] ?? {}, { loc: node.loc });
      return replacement;
    }
    if (superCall !== null && isSuperCall(node)) return it.templates.expression(superCall, node, { value: node });
    if (edit.this !== null && node.type === "ThisExpression") return it.templates.expression(edit.this, node);
    return newTarget !== null && node.type === "MetaProperty" && node.meta.name === "new"
      ? it.templates.expression(newTarget, node)
      : node;
  };
  if ((returns ?? superCall ?? newTarget ?? edit.this) !== null) replace(root.body, false);
  if ((newTarget ?? edit.this) !== null) root.params.forEach((parameter) => replace(parameter, false));
}

/** A copy of the parameter as plain JavaScript. */
function untyped(parameter: t.Node): t.Node {
  const copy = cloneNode(partsOf(parameter).plain);
  for (const node of [copy, partsOf(copy).typed])
    Object.assign(node, { typeAnnotation: null, optional: null, decorators: null });
  return copy;
}

/** `0: parameter`, or `rest: parameter` */
function byPosition(parameter: t.Node, position: number): t.ObjectProperty {
  const isRest = parameter.type === "RestElement";
  const key: t.Expression = isRest ? identifier("rest") : { type: "NumericLiteral", value: position };
  return {
    type: "ObjectProperty",
    key,
    value: (isRest ? parameter.argument : parameter) as t.PatternLike,
    computed: false,
    shorthand: false,
  };
}

/** Decorator metadata needs the type and decorators, and `length` needs the default or dots. */
function standIn(parameter: t.Node, name: string): t.Node {
  const { typed, decorated, plain } = partsOf(parameter);
  const typing = { typeAnnotation: typed.typeAnnotation, optional: typed.optional, decorators: decorated.decorators };
  if (plain.type === "RestElement")
    return { type: "RestElement", argument: identifier(name), ...typing } as t.RestElement;
  const id = { ...identifier(name), ...typing } as t.Identifier;
  if (plain.type !== "AssignmentPattern") return id;
  return { type: "AssignmentPattern", left: id, right: cloneNode(isLiteral(plain.right) ? plain.right : VOID) };
}

/** Evaluating it a second time changes nothing. */
function isLiteral(value: t.Node): boolean {
  if (value.type === "ArrayExpression") return value.elements.length === 0;
  return value.type === "ObjectExpression"
    ? value.properties.length === 0
    : /^(String|Numeric|Boolean|Null)Literal$/.test(value.type);
}
