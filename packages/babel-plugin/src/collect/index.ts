// Describes a file to the engine. It changes nothing.
import type * as t from "@babel/types";
import type { Facts } from "@weftwork/engine";
import { isLink, isSpecialCall } from "../syntax/chain.js";
import { ownNames } from "../syntax/names.js";
import {
  forEachChild,
  isLoop,
  isMember,
  isWrapper,
  saysRemote,
  spanOf,
  startOf,
  stringOf,
  unwrap,
} from "../syntax/nodes.js";
import { noteTypeAlias } from "./aliases.js";
import { collectArguments, collectChain } from "./chains.js";
import { collectClass, collectInterface } from "./classes.js";
import { Collector, type Naming } from "./collector.js";
import { markFixedConstants, noteEnum } from "./constants.js";
import { collectDeclaration } from "./declarations.js";
import { notePassedOn } from "./exports.js";
import { collectFunction, collectObject } from "./functions.js";
import { noteJsx } from "./react.js";
import { listTextReads, noteList, noteSum, noteTemplate } from "./readers.js";
import { collectHandler, collectStatement } from "./statements.js";
import { noteString } from "./uses.js";
import { decideIfWoven, noteCondition, noteImport, noteLoad } from "./woven.js";
import { collectAssignment, collectTarget, collectUpdate } from "./writes.js";

export interface Collected {
  facts: Facts;
  nodes: Collector["nodes"];
}

export function collect(file: t.File, source: string, interest: Collector["interest"]): Collected {
  const collector: Collector = new Collector(
    source,
    file.comments ?? [],
    interest,
    (node, naming) => node && visit(collector, node, naming),
  );
  collector.saysRemote = file.program.sourceType === "module" && saysRemote(file.program);
  collector.scopes.within({ statements: file.program.body, hoists: true }, () => {
    collector.facts.imports = collector.scopes.imports();
    collector.facts.topLevel = collector.scopes.topLevel();
    for (const statement of [...file.program.directives, ...file.program.body]) collector.visit(statement);
  });
  listTextReads(collector);
  markFixedConstants(collector);
  decideIfWoven(collector);
  return collector;
}

function visit(collector: Collector, node: t.Node, naming?: Naming): void {
  // The labelled statement must stay a loop, and an exported declaration has been seen as its export.
  if (collector.documented.has(startOf(node)) && !naming) collectStatement(collector, node);
  if (isWrapper(node)) return collector.visit(node.expression, naming);
  if (node.type === "CallExpression" && isSpecialCall(node)) {
    collector.visit(node.callee);
    return collectArguments(collector, node);
  }
  if (isLink(node)) return collectChain(collector, node, node);
  if (isLoop(node)) return visitLoop(collector, node);
  switch (node.type) {
    case "Identifier":
      if (node.name === "arguments") collector.body.usesArguments = collector.body.namesArguments = true;
      return;
    case "DirectiveLiteral":
    case "StringLiteral":
      return noteString(collector, node.value);
    case "TemplateLiteral":
      noteString(collector, stringOf(node));
      noteTemplate(collector, node);
      return node.expressions.forEach((expression) => collector.visit(expression));
    case "ImportExpression":
      noteLoad(collector, [node.source]);
      return forEachChild(node, collector.visit);
    case "TSImportEqualsDeclaration":
      if ("expression" in node.moduleReference) noteLoad(collector, [node.moduleReference.expression]);
      return;
    case "BinaryExpression":
      noteSum(collector, node);
      return forEachChild(node, collector.visit);
    case "ArrayExpression":
      noteList(collector, node.elements);
      return forEachChild(node, collector.visit);
    case "IfStatement":
      noteCondition(collector, node);
      return forEachChild(node, collector.visit);
    case "JSXOpeningElement":
    case "JSXOpeningFragment":
      noteJsx(collector, node);
      return forEachChild(node, collector.visit);
    case "ThisExpression":
      collector.body.usesThis = true;
      return;
    case "Super":
      collector.body.usesSuper = true;
      return;
    case "MetaProperty":
      if (node.meta.name === "new") collector.body.usesNewTarget = collector.body.namesNewTarget = true;
      else collector.facts.moduleSyntax = true;
      return;
    case "ArrowFunctionExpression":
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "TSDeclareFunction":
      return collectFunction(collector, node, naming ?? {});
    case "ClassDeclaration":
    case "ClassExpression":
      return collectClass(collector, node, naming ?? {});
    case "InterfaceDeclaration":
    case "TSInterfaceDeclaration":
      return collectInterface(collector, node, naming ?? {});
    case "ObjectExpression":
      return collectObject(collector, node, naming);
    case "AssignmentExpression":
      return collectAssignment(collector, node);
    case "UpdateExpression":
      return collectUpdate(collector, node, true);
    case "VariableDeclaration":
      return collectDeclaration(collector, node, naming?.marks?.anchors ?? [startOf(node)]);
    case "CatchClause":
      return collectHandler(collector, node);
    case "ExpressionStatement":
      return visitDiscarded(collector, node.expression);
    case "UnaryExpression": {
      const operand = unwrap(node.argument);
      return node.operator === "delete" && isMember(operand)
        ? collectChain(collector, node, operand)
        : collector.visit(node.argument);
    }
    case "AwaitExpression":
      collector.facts.moduleSyntax ||= collector.context.function === undefined;
      return collector.visit(node.argument);
    case "LabeledStatement":
      return collector.visit(node.body, {});
    case "WithStatement":
      collector.body.usesWith = true;
      collector.visit(node.object);
      return collector.inContext({ inWith: true }, () => collector.visit(node.body));
    case "BlockStatement":
      return visitBlock(collector, node, node.body);
    case "SwitchStatement":
      return visitBlock(
        collector,
        node,
        node.cases.flatMap(({ consequent }) => consequent),
      );
    case "TSModuleDeclaration":
      return node.declare ? undefined : collector.inContext({ once: undefined }, () => collector.visit(node.body));
    case "TSModuleBlock":
      return visitBlock(collector, node, node.body);
    case "ImportDeclaration":
    case "ExportAllDeclaration":
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return visitModuleDeclaration(collector, node);
    case "TSExportAssignment":
      return collector.visit(node.expression, { ...defaultExport(node), isUnnamed: true });
    case "TSEnumDeclaration":
      return noteEnum(collector, node);
    case "TSTypeAliasDeclaration":
    case "TypeAlias":
      return noteTypeAlias(collector, node);
    default:
      if (!node.type.startsWith("TS")) forEachChild(node, collector.visit);
  }
}

function visitBlock(collector: Collector, node: t.Node, statements: t.Node[]): void {
  collector.inContext({ block: spanOf(node) }, () =>
    collector.scopes.within({ statements }, () => forEachChild(node, collector.visit)),
  );
}

/** An expression whose value is not used. */
function visitDiscarded(collector: Collector, node: t.Node | null | undefined): void {
  if (node?.type === "UpdateExpression") collectUpdate(collector, node, false);
  else collector.visit(node);
}

function visitLoop(collector: Collector, loop: t.Loop): void {
  const head = loop.type === "ForStatement" ? loop.init : "left" in loop ? loop.left : undefined;
  const visitParts = (): void => {
    const outerHead = collector.loopHead;
    if (loop.type.startsWith("For")) collector.loopHead = collector.context.block;
    if (loop.type === "ForStatement") {
      collector.visit(loop.init, {});
      collector.visit(loop.test);
      visitDiscarded(collector, loop.update);
    } else if ("left" in loop) {
      collector.facts.moduleSyntax ||=
        loop.type === "ForOfStatement" && loop.await && collector.context.function === undefined;
      if (loop.left.type === "VariableDeclaration")
        collectDeclaration(collector, loop.left, [startOf(loop.left)], loop.right);
      else collectTarget(collector, loop.left);
      collector.visit(loop.right);
    } else {
      collector.visit(loop.test);
    }
    collector.loopHead = outerHead;
    collector.visit(loop.body);
  };
  collector.inContext({ once: undefined, block: spanOf(loop) }, () =>
    collector.scopes.within({ statements: head ? [head] : [] }, visitParts),
  );
}

function visitModuleDeclaration(collector: Collector, node: t.ImportDeclaration | t.ExportDeclaration): void {
  // The exports of a namespace are not the file's.
  const isTopLevel = collector.context.once === true;
  collector.facts.moduleSyntax ||= isTopLevel;
  if (node.type === "ImportDeclaration") {
    noteImport(collector, node);
  } else if (node.type === "ExportDefaultDeclaration") {
    if (node.declaration.type === "Identifier") collector.facts.exported.push(node.declaration.name);
    collector.visit(node.declaration, defaultExport(node));
  } else if (node.type === "ExportNamedDeclaration") {
    notePassedOn(collector, node);
    const listed = node.specifiers.flatMap((specifier) =>
      specifier.type === "ExportSpecifier" && !node.source ? [specifier.local.name] : [],
    );
    if (isTopLevel) collector.facts.exported.push(...listed, ...ownNames(node.declaration));
    collector.visit(node.declaration, { marks: { anchors: [startOf(node)] } });
  }
}

function defaultExport(node: t.Node): Naming {
  return { marks: { anchors: [startOf(node)] }, modifiers: ["export"], isDefault: true };
}
