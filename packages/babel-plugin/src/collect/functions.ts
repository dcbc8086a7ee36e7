// Describes functions of every form, and the object literals that name them.
import type * as t from "@babel/types";
import type { BodyFact, Context, FunctionFact, Key, Modifier, ParameterFact } from "@weftwork/engine";
import { boundNames, declaredNames, mentions, redeclaredParameters } from "../syntax/names.js";
import { isSuperStatement, saysRemote, spanOf, startOf, typeSpan, unwrap } from "../syntax/nodes.js";
import { partsOf, realParameters } from "../syntax/parameters.js";
import type { Collector, Naming } from "./collector.js";
import { collectPattern } from "./patterns.js";
import { keyOf, nameKey } from "./scopes.js";
import { collectStatement } from "./statements.js";

export type FunctionNode = t.Function | t.TSDeclareFunction | t.TSDeclareMethod | t.TSMethodSignature;

export function collectFunction(it: Collector, node: FunctionNode, naming: Naming): void {
  const id = "id" in node ? node.id : undefined;
  const isDeclaration = node.type === "FunctionDeclaration" || node.type === "TSDeclareFunction";
  const kind = "kind" in node ? node.kind : undefined;
  const form =
    node.type === "ArrowFunctionExpression" ? "arrow" : kind === "constructor" ? kind : kind ? "method" : "function";
  const at = naming.at ?? startOf(id ?? node);
  const isOwn = id && (isDeclaration || naming.isDefault);
  const parameters = realParameters<t.Node>("params" in node ? node.params : node.parameters);
  const traits = [
    "async" in node && node.async && "async",
    "generator" in node && node.generator && "generator",
    (kind === "get" || kind === "set") && kind,
  ];

  const fact: FunctionFact = {
    span: [Math.min(at, startOf(node)), spanOf(node)[1]],
    at,
    form,
    key: isOwn ? nameKey(id.name) : naming.isDefault ? nameKey("default") : naming.key,
    ownName: isOwn ? undefined : id?.name,
    isVariable: isDeclaration || naming.isVariable,
    memberOf: naming.memberOf,
    owner: naming.owner,
    modifiers: [...(naming.modifiers ?? []), ...(traits.filter(Boolean) as Modifier[])],
    marks: { ...naming.marks, anchors: [...(naming.marks?.anchors ?? []), startOf(node)] },
    parameters: parameters.map((parameter) => describeParameter(it, parameter, node)),
    returnType: typeSpan(node.type === "TSMethodSignature" ? node.typeAnnotation : node.returnType),
    context: it.context,
  };
  const index = it.add("functions", node, fact);
  if ("body" in node && node.body) fact.body = collectBody(it, node, fact, index);
}

function describeParameter(it: Collector, parameter: t.Node, owner: FunctionNode): ParameterFact {
  const { target, typed, decorated, plain } = partsOf(parameter);
  const [start, end] = spanOf(target);
  const isProperty = parameter.type === "TSParameterProperty";
  // A comment before `x => …` is the arrow's.
  const anchors = startOf(parameter) === startOf(owner) ? [] : [startOf(parameter)];
  return {
    name: target.type === "Identifier" ? target.name : undefined,
    span: [start, Math.min(end, typed.typeAnnotation?.start ?? end)],
    type: typeSpan(typed.typeAnnotation),
    hasDefault: plain.type === "AssignmentPattern",
    isRest: plain.type === "RestElement",
    isProperty,
    modifiers: isProperty ? modifiersOf(parameter) : undefined,
    marks: it.marks(anchors, decorated.decorators),
  };
}

export function modifiersOf(node: t.Node): Modifier[] {
  const written = node as { accessibility?: Modifier | null; static?: boolean; readonly?: boolean | null };
  return [written.accessibility, written.static && "static", written.readonly && "readonly"].filter(
    Boolean,
  ) as Modifier[];
}

function collectBody(it: Collector, node: t.Function, fact: FunctionFact, index: number): BodyFact {
  const parameters = realParameters<t.Node>(node.params);
  const statements = node.body.type === "BlockStatement" ? node.body.body : [];
  const saysStrict =
    node.body.type === "BlockStatement" && node.body.directives.some(({ value }) => value.value === "use strict");
  const isDerived = fact.form === "constructor" && it.facts.classes[fact.memberOf ?? -1]?.extends !== undefined;
  const superIndex = isDerived ? statements.findIndex(isSuperStatement) : -1;
  const ready: Context["this"] =
    fact.memberOf === undefined ? "unknown" : fact.modifiers.includes("static") ? "class" : "instance";
  const isTopLevel = it.context.function === undefined && fact.form !== "method";
  const isRemote = node.async === true && (saysRemote(node.body) || (it.saysRemote && isTopLevel));
  const self = isRemote ? "absent" : fact.form === "arrow" ? it.context.this : isDerived ? "unready" : ready;

  const visitAll = (): void => {
    parameters.forEach((parameter) => collectPattern(it, partsOf(parameter).plain));
    if (node.body.type !== "BlockStatement") it.visit(node.body);
    for (const [position, statement] of statements.entries()) {
      it.visit(statement);
      if (position === superIndex) it.context = { ...it.context, this: "instance" };
    }
  };
  const context = {
    function: index,
    class: fact.memberOf ?? it.context.class,
    this: self,
    once: false,
    block: fact.span,
  };
  const strict = it.context.strict || saysStrict || fact.memberOf !== undefined;
  const own = node.type === "FunctionExpression" && node.id ? [node.id] : [];
  const body = it.inBody(() =>
    it.inContext({ ...context, strict }, () =>
      it.scopes.within({ statements, parameters: [...parameters, ...own], hoists: true }, visitAll),
    ),
  );

  if (fact.form === "arrow") {
    for (const use of ["usesArguments", "usesThis", "usesSuper", "usesNewTarget", "usesEval"] as const)
      it.body[use] ||= body[use];
  }
  const declared = declaredNames(statements);
  const before = statements.slice(0, superIndex + 1);
  const isBare = before.length > 0 && !it.documented.has(startOf(before[superIndex] ?? node));
  const last = statements.at(-1);
  const result = last?.type === "ReturnStatement" ? last.argument : node.body;
  return {
    ...body,
    saysStrict,
    givesObject: /^(Object|ArrowFunction|Function|Class|New)Expression$/.test(unwrap(result ?? node.body).type),
    isRemote,
    hidesArguments: [...declared, ...boundNames(parameters)].includes("arguments"),
    declaresFunctions: statements.some(({ type }) => type === "FunctionDeclaration"),
    clashesWithParameters: (fact.form === "arrow" || isRemote) && mentionsAny(parameters, declared),
    redeclaredParameters: redeclaredParameters(parameters, statements).length,
    hasPlainSuperCall: isBare && !mentionsAny(before, declaredNames(statements.slice(superIndex + 1))),
  };
}

function mentionsAny(nodes: t.Node[], names: string[]): boolean {
  const mentioned = names.length > 0 ? mentions(nodes) : undefined;
  return names.some((name) => mentioned?.has(name));
}

/** The key of a member or property, and where it is written. A computed one is walked as code. */
export function collectKey(
  it: Collector,
  node: t.Node & { key: t.Node; computed?: boolean | null },
): { key: Key; at: number } {
  // The key of an interface's member is never evaluated.
  if (node.computed && !node.type.endsWith("Signature")) it.visit(node.key);
  return { key: keyOf(node.key, node.computed), at: startOf(node.key) };
}

/** Where the object is a module's exports, `naming` says so, and the same then holds for its functions. */
export function collectObject(it: Collector, node: t.ObjectExpression, naming?: Naming): void {
  const isExports = naming?.isDefault === true && !it.facts.moduleSyntax;
  const name = naming?.key?.form === "name" ? naming.key.name : undefined;
  const owner = name === "prototype" ? naming?.owner : name;
  for (const property of node.properties) {
    if (property.type === "SpreadElement") {
      it.visit(property.argument);
      continue;
    }
    if (it.documented.has(startOf(property))) collectStatement(it, property);
    const own: Naming = {
      ...collectKey(it, property),
      marks: { anchors: [startOf(property)] },
      modifiers: isExports ? ["export"] : [],
      owner,
    };
    if (property.type === "ObjectMethod") collectFunction(it, property, own);
    else it.visit(property.value, own);
    if (isExports && own.key?.form === "name") it.facts.exportedKeys.push(own.key.name);
    if (isExports && property.type === "ObjectProperty" && property.value.type === "Identifier")
      it.facts.exported.push(property.value.name);
  }
}
