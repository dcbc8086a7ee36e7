// Asks the checker about each place of a file that some pointcut could pick out by its name.
import type { Checked, Owners, Questions } from "@weftwork/engine";
import type Ts from "typescript";
import type { TypeTable } from "./type-table.js";

type Answers = Omit<Checked, "types">;
type Name = string | undefined;
type Test = (name: Name) => boolean;

/** A name that is computed may be any. */
function testOf(patterns: string[]): Test {
  const alternatives = patterns.map((it) => it.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*"));
  const whole = new RegExp(`^(?:${alternatives.join("|")})$`);
  return (name) => patterns.length > 0 && (name === undefined || whole.test(name));
}

export class Places {
  /** By UTF-16 offset. */
  readonly answers: Answers = { members: {}, callees: {}, signatures: {}, values: {} };
  private readonly asks: Record<Exclude<keyof Questions, "supertypes">, Test>;

  constructor(
    private readonly ts: typeof Ts,
    private readonly checker: Ts.TypeChecker,
    private readonly table: TypeTable,
    private readonly questions: Questions,
  ) {
    const { calls, reads, writes, typed } = questions;
    this.asks = { calls: testOf(calls), reads: testOf(reads), writes: testOf(writes), typed: testOf(typed) };
  }

  /** In a loop, as a long expression is deeper than the stack. */
  walk(file: Ts.SourceFile): void {
    const waiting: Ts.Node[] = [file];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      this.visit(node);
      if (!this.ts.isTypeNode(node) || this.ts.isExpressionWithTypeArguments(node))
        node.forEachChild((child) => void waiting.push(child));
    }
  }

  private visit(node: Ts.Node): void {
    const { ts, checker, asks } = this;
    if (ts.isPropertyAccessExpression(node)) this.access(node, node.name, node.name.text);
    else if (ts.isElementAccessExpression(node)) {
      const key = this.unwrap(node.argumentExpression);
      this.access(node, key, ts.isStringLiteral(key) || ts.isNumericLiteral(key) ? key.text : undefined);
    } else if (ts.isCallExpression(node) || ts.isTaggedTemplateExpression(node)) this.call(node);
    else if (ts.isNewExpression(node)) this.construct(node);
    else if (ts.isFunctionLike(node) && "body" in node && node.body) this.definition(node);
    else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken) {
      const key = node.propertyName ?? node.name;
      if (ts.isIdentifier(key) && asks.reads(key.text))
        this.member(key, checker.getTypeAtLocation(node.parent), key.text, node.name);
    } else if (ts.isClassLike(node) && node.heritageClauses && this.questions.supertypes) {
      const symbol = checker.getTypeAtLocation(node).getSymbol();
      if (symbol) this.table.ofSymbol(symbol);
    } else if (ts.isMemberName(node) && asks.typed(node.text) && (this.isDeclared(node) || this.isWritten(node))) {
      this.value(node, node);
    }
  }

  private access(node: Ts.AccessExpression, key: Ts.Node, name: Name): void {
    const { asks } = this;
    const isAsked = this.isCalled(node)
      ? asks.calls(name)
      : asks.reads(name) || (asks.writes(name) && this.isWritten(node));
    if (isAsked) this.member(key, this.checker.getTypeAtLocation(node.expression), name, node);
  }

  private member(key: Ts.Node, receiver: Ts.Type, name: Name, whole: Ts.Node): void {
    const { table } = this;
    const types = table.alternativesOf(receiver);
    const alias = receiver.isUnion() && receiver.aliasSymbol ? [table.ofSymbol(receiver.aliasSymbol)] : [];
    const each = types.map((type) => [...table.ownersOf(type, name), ...alias]);
    const alternatives = [...new Map(each.map((it) => [String(it), it])).values()];
    const owners: Owners = {
      alternatives,
      isStatic: types.length === 1 && types.every((it) => table.isStatic(it)),
      names: name === undefined ? this.constantKey(key) : [],
    };
    if (types.length > 0) this.answers.members[key.getStart()] = owners;
    if (this.asks.typed(name)) this.value(key, whole);
  }

  /** No pointcut can name a symbol, so any name that is none of a property's will do for one. */
  private constantKey(key: Ts.Node): string[] {
    const type = this.checker.getTypeAtLocation(key);
    if (type.flags & this.ts.TypeFlags.ESSymbolLike) return ["[symbol]"];
    return type.isStringLiteral() || type.isNumberLiteral() ? [String(type.value)] : [];
  }

  private value(key: Ts.Node, whole: Ts.Node): void {
    this.answers.values[key.getStart()] ??= this.table.shapeOf(this.checker.getTypeAtLocation(whole));
  }

  private call(node: Ts.CallExpression | Ts.TaggedTemplateExpression): void {
    const { ts, checker } = this;
    const callee = this.unwrap(ts.isCallExpression(node) ? node.expression : node.tag);
    const key = this.keyOf(callee);
    const name = key && "text" in key ? String(key.text) : undefined;
    if (!key || !this.asks.calls(name)) return;
    if (this.asks.typed(name)) this.signature([key], checker.getResolvedSignature(node));
    const symbol = ts.isIdentifier(callee) ? checker.getSymbolAtLocation(callee) : undefined;
    const own = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    if (!own?.declarations?.length) return;
    // A variable may hold a function that another file declares.
    const held =
      own.flags & ts.SymbolFlags.Variable ? (checker.getTypeAtLocation(callee).getSymbol()?.declarations ?? []) : [];
    const declarations = [
      ...own.declarations,
      ...held.filter((it) => ts.isFunctionDeclaration(it) || ts.isArrowFunction(it) || ts.isFunctionExpression(it)),
    ];
    const files = new Set(declarations.map((it) => this.table.fileOf(it)));
    this.answers.callees[key.getStart()] = { alternatives: [[...files]], isStatic: true, names: [] };
  }

  private construct(node: Ts.NewExpression): void {
    const key = this.asks.calls("new") ? this.keyOf(this.unwrap(node.expression)) : undefined;
    if (!key) return;
    const alternatives = this.table
      .alternativesOf(this.checker.getTypeAtLocation(node))
      .map((it) => this.table.namesOf(it));
    if (alternatives.length > 0) this.answers.callees[key.getStart()] = { alternatives, isStatic: false, names: [] };
    if (this.asks.typed("new")) this.signature([key], this.checker.getResolvedSignature(node));
  }

  /** A weaver knows a function by where its name is, or else by where it starts. */
  private definition(node: Ts.SignatureDeclaration): void {
    const { ts } = this;
    let outer: Ts.Node = node;
    while (this.isWrapper(outer.parent)) outer = outer.parent;
    const { parent } = outer;
    const held =
      ts.isBinaryExpression(parent) && parent.right === outer
        ? this.keyOf(parent.left)
        : "initializer" in parent && parent.initializer === outer
          ? ts.getNameOfDeclaration(parent as Ts.Node as Ts.Declaration)
          : undefined;
    const names = [held, node.name].filter((it) => it !== undefined);
    const texts = ts.isConstructorDeclaration(node)
      ? ["new"]
      : names.map((it) => ("text" in it ? String(it.text) : undefined));
    if (!(texts.length > 0 ? texts : [undefined]).some(this.asks.typed)) return;
    const keys = names.map((it) => (ts.isComputedPropertyName(it) ? it.expression : it));
    const keywords =
      names.length > 0
        ? []
        : node.getChildren().flatMap((it) => (it.kind === ts.SyntaxKind.SyntaxList ? it.getChildren() : it));
    const first = keywords.filter(({ kind }) =>
      [ts.SyntaxKind.AsyncKeyword, ts.SyntaxKind.FunctionKeyword, ts.SyntaxKind.ConstructorKeyword].includes(kind),
    );
    this.signature(
      [...keys, ...first, ...(names.length > 0 ? [] : [node])],
      this.checker.getSignatureFromDeclaration(node),
    );
  }

  private signature(keys: Ts.Node[], signature: Ts.Signature | undefined): void {
    if (!signature?.declaration) return;
    const { table, checker } = this;
    const parameters = signature.parameters.map((it) => table.shapeOf(checker.getTypeOfSymbol(it)));
    for (const key of keys)
      this.answers.signatures[key.getStart()] = { returns: table.shapeOf(signature.getReturnType()), parameters };
  }

  /** The name by which a callee is written. */
  private keyOf(callee: Ts.Node): Ts.Node | undefined {
    const { ts } = this;
    if (ts.isElementAccessExpression(callee)) return this.unwrap(callee.argumentExpression);
    return ts.isPropertyAccessExpression(callee) ? callee.name : ts.isIdentifier(callee) ? callee : undefined;
  }

  private isWrapper(node: Ts.Node): node is Ts.Node & { expression: Ts.Node } {
    const { ts } = this;
    return (
      ts.isParenthesizedExpression(node) ||
      ts.isAssertionExpression(node) ||
      ts.isNonNullExpression(node) ||
      ts.isSatisfiesExpression(node)
    );
  }

  private unwrap(node: Ts.Node): Ts.Node {
    return this.isWrapper(node) ? this.unwrap(node.expression) : node;
  }

  private isCalled(node: Ts.Node): boolean {
    const { parent } = node;
    if (this.isWrapper(parent)) return this.isCalled(parent);
    return (
      (this.ts.isCallExpression(parent) && parent.expression === node) ||
      (this.ts.isTaggedTemplateExpression(parent) && parent.tag === node)
    );
  }

  private isDeclared(name: Ts.Node): boolean {
    const { ts } = this;
    const { parent } = name;
    return (
      (ts.isVariableDeclaration(parent) ||
        ts.isPropertyDeclaration(parent) ||
        ts.isParameter(parent) ||
        ts.isBindingElement(parent)) &&
      parent.name === name
    );
  }

  /** By an assignment, `++`, or as a target of a pattern or a loop. */
  private isWritten(node: Ts.Node): boolean {
    const { ts } = this;
    const { parent } = node;
    if (
      this.isWrapper(parent) ||
      ts.isSpreadElement(parent) ||
      ts.isSpreadAssignment(parent) ||
      ts.isPropertyAssignment(parent) ||
      ts.isArrayLiteralExpression(parent) ||
      ts.isObjectLiteralExpression(parent)
    )
      return this.isWritten(parent);
    if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
    if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
      return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
    const operator = ts.isBinaryExpression(parent) && parent.left === node ? parent.operatorToken.kind : undefined;
    return (
      operator !== undefined && operator >= ts.SyntaxKind.FirstAssignment && operator <= ts.SyntaxKind.LastAssignment
    );
  }
}
