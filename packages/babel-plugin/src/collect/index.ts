// Describes a file to the engine. It changes nothing.
import type * as t from "@babel/types";
import type { Facts, Kind } from "@weftwork/engine";
import { isLink } from "../syntax/chain.js";
import { ownNames } from "../syntax/names.js";
import { forEachChild, isLoop, isNamed, isWrapper, saysRemote, spanOf, startOf, unwrap } from "../syntax/nodes.js";
import { collectChain } from "./chains.js";
import { collectClass, collectInterface } from "./classes.js";
import { Collector, type Naming } from "./collector.js";
import { collectDeclaration } from "./declarations.js";
import { collectFunction, collectObject } from "./functions.js";
import { collectHandler, collectStatement } from "./statements.js";
import { collectAssignment, collectTarget, collectUpdate } from "./writes.js";

export interface Collected {
  facts: Facts;
  nodes: Collector["nodes"];
}

export function collect(file: t.File, source: string, kinds: readonly Kind[]): Collected {
  const it: Collector = new Collector(
    source,
    file.comments ?? [],
    kinds,
    (node, naming) => node && visit(it, node, naming),
  );
  it.saysRemote = file.program.sourceType === "module" && saysRemote(file.program);
  it.scopes.within({ statements: file.program.body, hoists: true }, () => {
    it.facts.imports = it.scopes.imports();
    it.facts.topLevel = it.scopes.topLevel();
    file.program.body.forEach((statement) => it.visit(statement));
  });
  return it;
}

function visit(it: Collector, node: t.Node, naming?: Naming): void {
  // The labelled statement must stay a loop, and an exported declaration has been seen as its export.
  if (it.documented.has(startOf(node)) && !naming) collectStatement(it, node);
  if (isWrapper(node)) return it.visit(node.expression, naming);
  if (node.type === "CallExpression" && isNamed(unwrap(node.callee), "eval"))
    it.body.usesEval = it.body.usesArguments = true;
  if (isLink(node)) return collectChain(it, node, node);
  if (isLoop(node)) return visitLoop(it, node);
  switch (node.type) {
    case "Identifier":
      if (node.name === "arguments") it.body.usesArguments = true;
      return;
    case "ThisExpression":
      it.body.usesThis = true;
      return;
    case "Super":
      it.body.usesSuper = true;
      return;
    case "MetaProperty":
      if (node.meta.name === "new") it.body.usesNewTarget = true;
      else it.facts.moduleSyntax = true;
      return;
    case "ArrowFunctionExpression":
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "TSDeclareFunction":
      return collectFunction(it, node, naming ?? {});
    case "ClassDeclaration":
    case "ClassExpression":
      return collectClass(it, node, naming ?? {});
    case "InterfaceDeclaration":
    case "TSInterfaceDeclaration":
      return collectInterface(it, node, naming ?? {});
    case "ObjectExpression":
      return collectObject(it, node, naming);
    case "AssignmentExpression":
      return collectAssignment(it, node);
    case "UpdateExpression":
      return collectUpdate(it, node, true);
    case "VariableDeclaration":
      return collectDeclaration(it, node, naming?.marks?.anchors ?? [startOf(node)]);
    case "CatchClause":
      return collectHandler(it, node);
    case "ExpressionStatement":
      return visitDiscarded(it, node.expression);
    case "UnaryExpression": {
      const operand = unwrap(node.argument);
      return node.operator === "delete" && /MemberExpression$/.test(operand.type)
        ? collectChain(it, node, operand)
        : it.visit(node.argument);
    }
    case "AwaitExpression":
      it.facts.moduleSyntax ||= it.context.function === undefined;
      return it.visit(node.argument);
    case "LabeledStatement":
      return it.visit(node.body, {});
    case "WithStatement":
      it.body.usesWith = true;
      it.visit(node.object);
      return it.inContext({ inWith: true }, () => it.visit(node.body));
    case "BlockStatement":
      return visitBlock(it, node, node.body);
    case "SwitchStatement":
      return visitBlock(
        it,
        node,
        node.cases.flatMap(({ consequent }) => consequent),
      );
    case "TSModuleDeclaration":
      return node.declare ? undefined : it.inContext({ once: false }, () => it.visit(node.body));
    case "TSModuleBlock":
      return visitBlock(it, node, node.body);
    case "ImportDeclaration":
    case "ExportAllDeclaration":
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return visitModuleDeclaration(it, node);
    case "TSExportAssignment":
      return it.visit(node.expression, defaultExport(node));
    case "TSEnumDeclaration":
      // The compiler computes its members from how they are spelled.
      return void it.facts.fixed.push(spanOf(node));
    default:
      if (!node.type.startsWith("TS")) forEachChild(node, it.visit);
  }
}

function visitBlock(it: Collector, node: t.Node, statements: t.Node[]): void {
  it.inContext({ block: spanOf(node) }, () => it.scopes.within({ statements }, () => forEachChild(node, it.visit)));
}

/** An expression whose value is not used. */
function visitDiscarded(it: Collector, node: t.Node | null | undefined): void {
  if (node?.type === "UpdateExpression") collectUpdate(it, node, false);
  else it.visit(node);
}

function visitLoop(it: Collector, loop: t.Loop): void {
  const head = loop.type === "ForStatement" ? loop.init : "left" in loop ? loop.left : undefined;
  const visitParts = (): void => {
    if (loop.type === "ForStatement") {
      it.visit(loop.init, {});
      it.visit(loop.test);
      visitDiscarded(it, loop.update);
    } else if ("left" in loop) {
      it.facts.moduleSyntax ||= loop.type === "ForOfStatement" && loop.await && it.context.function === undefined;
      if (loop.left.type === "VariableDeclaration") collectDeclaration(it, loop.left, [startOf(loop.left)], loop.right);
      else collectTarget(it, loop.left);
      it.visit(loop.right);
    } else {
      it.visit(loop.test);
    }
    it.visit(loop.body);
  };
  it.inContext({ once: false, block: spanOf(loop) }, () =>
    it.scopes.within({ statements: head ? [head] : [] }, visitParts),
  );
}

function visitModuleDeclaration(it: Collector, node: t.ImportDeclaration | t.ExportDeclaration): void {
  // The exports of a namespace are not the file's.
  const isTopLevel = it.context.once === true;
  it.facts.moduleSyntax ||= isTopLevel;
  if (node.type === "ExportDefaultDeclaration") {
    if (node.declaration.type === "Identifier") it.facts.exported.push(node.declaration.name);
    it.visit(node.declaration, defaultExport(node));
  } else if (node.type === "ExportNamedDeclaration") {
    const listed = node.specifiers.flatMap((specifier) =>
      specifier.type === "ExportSpecifier" && !node.source ? [specifier.local.name] : [],
    );
    if (isTopLevel) it.facts.exported.push(...listed, ...ownNames(node.declaration));
    it.visit(node.declaration, { marks: { anchors: [startOf(node)] } });
  }
}

function defaultExport(node: t.Node): Naming {
  return { marks: { anchors: [startOf(node)] }, modifiers: ["export"], isDefault: true };
}
