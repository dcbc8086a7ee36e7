// Describes functions of every form, and the object literals that name them.
import type * as t from "@babel/types";
import type { BodyFact, Context, FunctionFact, Key, Modifier, ParameterFact } from "@weftwork/engine";
import { boundNames, declaredNames, mentions, redeclaredParameters } from "../syntax/names.js";
import { isFunctionValue, isSuperStatement, saysRemote, spanOf, startOf, unwrap } from "../syntax/nodes.js";
import { partsOf, realParameters } from "../syntax/parameters.js";
import { collectMarks } from "./arguments.js";
import type { Collector, Naming } from "./collector.js";
import { collectPattern, patternParts } from "./patterns.js";
import { keyOf, nameKey } from "./scopes.js";
import { collectStatement } from "./statements.js";
import { describeAnnotation } from "./types.js";
import { noteKey, passUsesOut } from "./uses.js";

export type FunctionNode = t.Function | t.TSDeclareFunction | t.TSDeclareMethod | t.TSMethodSignature;

export function collectFunction(collector: Collector, node: FunctionNode, naming: Naming): void {
  const id = "id" in node ? node.id : undefined;
  const isDeclaration = node.type === "FunctionDeclaration" || node.type === "TSDeclareFunction";
  const kind = "kind" in node ? node.kind : undefined;
  const form =
    node.type === "ArrowFunctionExpression" ? "arrow" : kind === "constructor" ? kind : kind ? "method" : "function";
  const at = naming.at ?? startOf(id ?? node);
  const isOwn = id && (isDeclaration || naming.isDefault);
  const parameters = realParameters<t.Node>("params" in node ? node.params : node.parameters);
  const modifiers = naming.modifiers?.slice() ?? [];
  if ("async" in node && node.async) modifiers.push("async");
  if ("generator" in node && node.generator) modifiers.push("generator");
  if (kind === "get" || kind === "set") modifiers.push(kind);
  const className = naming.memberOf === undefined ? undefined : collector.facts.classes[naming.memberOf]?.name;

  const fact: FunctionFact = {
    span: [Math.min(at, startOf(node)), spanOf(node)[1]],
    at,
    form,
    key: isOwn ? nameKey(id.name) : naming.isDefault ? nameKey("default") : naming.key,
    ownName: isOwn ? undefined : id?.name,
    isVariable: isDeclaration || naming.isVariable,
    isAssignedToThis: naming.isAssignedToThis,
    isUnnamed: naming.isUnnamed,
    passedTo: naming.passedTo,
    inLoopHead: collector.isInLoopHead() || undefined,
    memberOf: naming.memberOf,
    owner: naming.owner,
    modifiers,
    marks: { anchors: [...(naming.marks?.anchors ?? []), startOf(node)], decorators: naming.marks?.decorators },
    parameters: parameters.map((parameter) => describeParameter(collector, parameter, node, className)),
    returnType: describeAnnotation(node.type === "TSMethodSignature" ? node.typeAnnotation : node.returnType),
    context: collector.context,
  };
  const index = collector.add("functions", node, fact);
  if ("body" in node && node.body) fact.body = collectBody(collector, node, fact, index);
}

function describeParameter(
  collector: Collector,
  parameter: t.Node,
  owner: FunctionNode,
  className: string | null | undefined,
): ParameterFact {
  const { target, typed, decorated, plain } = partsOf(parameter);
  const isProperty = parameter.type === "TSParameterProperty";
  // Babel leaves the decorators out of a parameter's range.
  const start = Math.min(startOf(parameter), startOf(decorated.decorators?.[0] ?? parameter));
  // A comment before `x => …` is the arrow's.
  const anchors = start === startOf(owner) ? [] : [start];
  return {
    name: target.type === "Identifier" ? target.name : undefined,
    span: [startOf(target), collector.endOfTarget(target)],
    type: describeAnnotation(typed.typeAnnotation),
    isObjectPattern: (target.type === "ObjectPattern" && plain.type !== "RestElement") || undefined,
    parts: patternParts(collector, target),
    hasDefault: plain.type === "AssignmentPattern" || undefined,
    isRest: plain.type === "RestElement" || undefined,
    isProperty: isProperty || undefined,
    modifiers: isProperty ? modifiersOf(parameter) : undefined,
    marks: collectMarks(collector, anchors, decorated.decorators, className),
  };
}

export function modifiersOf(node: t.Node): Modifier[] {
  const written = node as { accessibility?: Modifier | null; static?: boolean; readonly?: boolean | null };
  return [written.accessibility, written.static && "static", written.readonly && "readonly"].filter(
    Boolean,
  ) as Modifier[];
}

function collectBody(collector: Collector, node: t.Function, fact: FunctionFact, index: number): BodyFact {
  const parameters = realParameters<t.Node>(node.params);
  const statements = node.body.type === "BlockStatement" ? node.body.body : [];
  const directives = node.body.type === "BlockStatement" ? node.body.directives : [];
  const saysStrict = directives.some(({ value }) => value.value === "use strict");
  const isDerived = fact.form === "constructor" && collector.facts.classes[fact.memberOf ?? -1]?.extends !== undefined;
  const superIndex = isDerived ? statements.findIndex(isSuperStatement) : -1;
  const ready: Context["this"] =
    fact.memberOf === undefined ? "unknown" : fact.modifiers.includes("static") ? "class" : "instance";
  const isTopLevel = collector.context.function === undefined && fact.form !== "method";
  const isRemote = node.async === true && (saysRemote(node.body) || (collector.saysRemote && isTopLevel));
  const self = isRemote ? "absent" : fact.form === "arrow" ? collector.context.this : isDerived ? "unready" : ready;

  const visitAll = (): void => {
    parameters.forEach((parameter) => collectPattern(collector, partsOf(parameter).plain));
    if (node.body.type !== "BlockStatement") collector.visit(node.body);
    for (const directive of directives) collector.visit(directive);
    for (const [position, statement] of statements.entries()) {
      collector.visit(statement);
      if (position === superIndex) collector.context = { ...collector.context, this: "instance" };
    }
  };
  const context = {
    function: index,
    class: fact.memberOf ?? collector.context.class,
    this: self,
    strict: collector.context.strict || saysStrict || fact.memberOf !== undefined || undefined,
    once: undefined,
    block: fact.span,
  };
  const own = node.type === "FunctionExpression" && node.id ? [node.id] : [];
  const body = collector.inBody(() =>
    collector.inContext(context, () =>
      collector.scopes.within({ statements, parameters: [...parameters, ...own], hoists: true }, visitAll),
    ),
  );

  if (fact.form === "arrow") passUsesOut(body, collector.body);
  if (body.usesCallee && !body.usesArguments) body.usesCallee = undefined;
  if (own.length > 0 && mentionsAny([...parameters, node.body], boundNames(own))) body.usesOwnName = true;
  if (directives.length > 0) body.directives = directives.map(textOfDirective);
  if (saysStrict) body.saysStrict = true;
  if (givesObject(node)) body.givesObject = true;
  if (isRemote) body.isRemote = true;

  const declared = declaredNames(statements);
  if (declared.includes("arguments") || boundNames(parameters).includes("arguments")) body.hidesArguments = true;
  if (statements.some(({ type }) => type === "FunctionDeclaration")) body.declaresFunctions = true;
  if ((fact.form === "arrow" || isRemote) && mentionsAny(parameters, declared)) body.clashesWithParameters = true;
  const redeclared = declared.length > 0 ? redeclaredParameters(parameters, statements).length : 0;
  if (redeclared > 0) body.redeclaredParameters = redeclared;
  if (superIndex >= 0 && isPlainSuperCall(collector, statements, superIndex)) body.hasPlainSuperCall = true;
  return body;
}

/** Babel's `value` has the escapes as they are written. */
function textOfDirective({ value: literal }: t.Directive): string {
  const cooked = literal.extra?.expressionValue;
  return (typeof cooked === "string" ? cooked : literal.value).toWellFormed();
}

function givesObject({ body }: t.Function): boolean {
  const last = body.type === "BlockStatement" ? body.body.at(-1) : undefined;
  const result = unwrap((last?.type === "ReturnStatement" && last.argument) || body);
  return (
    isFunctionValue(result) ||
    result.type === "ObjectExpression" ||
    result.type === "ClassExpression" ||
    result.type === "NewExpression"
  );
}

function isPlainSuperCall(collector: Collector, statements: t.Node[], position: number): boolean {
  const call = statements[position];
  if (!call || collector.documented.has(startOf(call))) return false;
  return !mentionsAny(statements.slice(0, position + 1), declaredNames(statements.slice(position + 1)));
}

function mentionsAny(nodes: t.Node[], names: string[]): boolean {
  const mentioned = names.length > 0 ? mentions(nodes) : undefined;
  return names.some((name) => mentioned?.has(name));
}

/** The key of a member or property, and where it is written. A computed one is walked as code. */
export function collectKey(
  collector: Collector,
  node: t.Node & { key: t.Node; computed?: boolean | null },
): { key: Key; at: number } {
  // The key of an interface's member is never evaluated.
  if (node.computed && !node.type.endsWith("Signature")) collector.visit(node.key);
  noteKey(collector, node.key, node.computed);
  return { key: keyOf(node.key, node.computed), at: startOf(unwrap(node.key)) };
}

/** Where the object is a module's exports, `naming` says so, and the same then holds for its functions. */
export function collectObject(collector: Collector, node: t.ObjectExpression, naming?: Naming): void {
  const isExports = naming?.isDefault === true && !collector.facts.moduleSyntax;
  const name = naming?.key?.form === "name" ? naming.key.name : undefined;
  const owner = name === "prototype" ? naming?.owner : name;
  for (const property of node.properties) {
    if (property.type === "SpreadElement") {
      collector.visit(property.argument);
      continue;
    }
    if (collector.documented.has(startOf(property))) collectStatement(collector, property);
    const { key, at } = collectKey(collector, property);
    if (isExports && key.form === "name") collector.facts.exportedKeys.push(key.name);
    const own: Naming = {
      key,
      at,
      marks: { anchors: [startOf(property)] },
      modifiers: isExports ? ["export"] : [],
      owner,
    };
    if (property.type === "ObjectMethod") collectFunction(collector, property, own);
    else collector.visit(property.value, own);
    if (isExports && property.type === "ObjectProperty" && property.value.type === "Identifier")
      collector.facts.exported.push(property.value.name);
  }
}
