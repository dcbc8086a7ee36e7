// The engine's code as nodes, and the filling of its holes.
import { parse } from "@babel/parser";
import { VISITOR_KEYS, cloneNode } from "@babel/types";
import type * as t from "@babel/types";
import type { Template } from "@weftwork/engine";
import { forEachChild, isAnonymous, unwrap } from "../syntax/nodes.js";

/** By name, without the `$`. A list is spliced in. For `at{n}` it is the node whose position to take. */
export type Holes = Record<string, t.Node | t.Node[] | null | undefined>;

/** These take the position of the woven place, for stack traces. Statements take none, so coverage tools skip them. */
const LOCATED = new Set([
  "CallExpression",
  "NewExpression",
  "MemberExpression",
  "TaggedTemplateExpression",
  "AssignmentExpression",
  "Identifier",
]);

export class Templates {
  private readonly bodies: t.BlockStatement[];
  readonly header: t.Statement[];
  readonly footer: t.Statement[];

  constructor(code: string) {
    const { body } = parse(code, { sourceType: "module", attachComment: false }).program;
    const middle = body.findIndex(({ type }) => type === "ClassDeclaration");
    const members = body[middle]?.type === "ClassDeclaration" ? body[middle].body.body : [];
    this.bodies = members.flatMap((member) => (member.type === "ClassMethod" ? [member.body] : []));
    this.header = body.slice(0, middle);
    this.footer = body.slice(middle + 1);
    this.header.forEach(unplace);
    this.footer.forEach(unplace);
  }

  statements(template: Template | null, place?: t.Node, holes: Holes = {}): t.Statement[] {
    return template === null
      ? []
      : (fillAll(this.bodies[template]?.body ?? [], holes, positionOf(place)) as t.Statement[]);
  }

  /** Those that the template starts with. */
  directives(template: Template): t.Directive[] {
    return fillAll(this.bodies[template]?.directives ?? [], {}, undefined) as t.Directive[];
  }

  statement(template: Template, place?: t.Node, holes?: Holes): t.Statement {
    return this.statements(template, place, holes)[0] as t.Statement;
  }

  expression(template: Template, place?: t.Node, holes?: Holes): t.Expression {
    return (this.statement(template, place, holes) as t.ExpressionStatement).expression;
  }
}

export function identifier(name: string): t.Identifier {
  return { type: "Identifier", name };
}

export function block(body: t.Statement[]): t.BlockStatement {
  return { type: "BlockStatement", body, directives: [] };
}

/** Holes `{prefix}0` and up. */
export function numbered(prefix: string, nodes: Holes[string][]): Holes {
  return Object.fromEntries(nodes.map((node, n) => [`${prefix}${n}`, node]));
}

/** Without the name of an identifier, which a source map would give to all that takes the position. */
function positionOf(node: t.Node | undefined): t.SourceLocation | undefined {
  return node?.loc ? { ...node.loc, identifierName: undefined } : undefined;
}

/** For code that has no holes and is used once. */
function unplace(node: t.Node): void {
  node.start = node.end = node.loc = undefined;
  // A string keeps its spelling, which for JSON is in single quotes.
  if (node.extra && node.type !== "StringLiteral") node.extra = undefined;
  forEachChild(node, unplace);
}

function fillAll(nodes: (t.Node | null)[], holes: Holes, loc: t.SourceLocation | undefined): (t.Node | null)[] {
  const filled: (t.Node | null)[] = [];
  for (const node of nodes) {
    const result = node && fill(node, holes, loc);
    if (Array.isArray(result)) for (const item of result) filled.push(item);
    else filled.push(result);
  }
  return filled;
}

function holeOf(node: t.Node, holes: Holes): Holes[string] {
  const name =
    node.type === "TemplateLiteral" ? node.quasis[0]?.value.raw : node.type === "Identifier" ? node.name : undefined;
  return name?.startsWith("$") ? holes[name.slice(1)] : undefined;
}

/** Gives a copy, as a template may be used many times. */
function fill(node: t.Node, holes: Holes, loc: t.SourceLocation | undefined): t.Node | t.Node[] {
  const filling = holeOf(node, holes);
  // Only a name can fill several holes.
  if (filling) return !Array.isArray(filling) && filling.type === "Identifier" ? cloneNode(filling) : filling;
  if (node.type === "ExpressionStatement" && node.expression.type === "Identifier" && node.expression.name === "$body")
    return holes.body ?? [];
  const place =
    node.type === "CallExpression" &&
    node.callee.type === "Identifier" &&
    node.callee.name.startsWith("$at") &&
    holeOf(node.callee, holes);
  if (place) return fill((node as t.CallExpression).arguments[0] as t.Node, holes, positionOf(place as t.Node));
  if (node.type === "Identifier" && node.name.startsWith("$"))
    throw new Error(
      `Nothing fills the hole ${node.name} of a template. This is a fault in Weftwork. Please report it.`,
    );

  const copy: Record<string, unknown> = { ...node, start: undefined, end: undefined, loc: undefined };
  if (node.extra) copy.extra = undefined;
  if (node.type === "PrivateName") return { type: "PrivateName", id: identifier(node.id.name) };
  for (const key of VISITOR_KEYS[node.type] ?? []) {
    const value = copy[key] as t.Node | t.Node[] | null | undefined;
    if (value) copy[key] = Array.isArray(value) ? fillAll(value, holes, loc) : fill(value, holes, loc);
  }
  if (loc && LOCATED.has(node.type)) copy.loc = loc;
  // A function must not take its name from one of the template's variables.
  if (
    node.type === "AssignmentExpression" &&
    node.left.type === "Identifier" &&
    !holeOf(node.left, holes) &&
    isAnonymous(copy.right as t.Node)
  ) {
    copy.right = shielded(copy.right as t.Expression);
  }
  // V8 cannot parse `f(["a"], [b] = c)`, which an assignment's operands can become.
  if (node.type === "CallExpression" && node.arguments.length > 1) {
    copy.arguments = (copy.arguments as t.Expression[]).map((argument) =>
      isDestructuring(argument) ? shielded(argument) : argument,
    );
  }
  return copy as unknown as t.Node;
}

function isDestructuring(value: t.Node): boolean {
  const node = unwrap(value);
  return (
    node.type === "AssignmentExpression" && (node.left.type === "ArrayPattern" || node.left.type === "ObjectPattern")
  );
}

/** `[value][0]` */
function shielded(value: t.Expression): t.Expression {
  const object: t.Expression = { type: "ArrayExpression", elements: [value] };
  return { type: "MemberExpression", object, property: { type: "NumericLiteral", value: 0 }, computed: true };
}
