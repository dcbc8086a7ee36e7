// The state of the walk that describes a file.
import type * as t from "@babel/types";
import type { BodyFact, Context, Facts, Key, Kind, Marks, Modifier } from "@weftwork/engine";
import { spanOf, unwrap } from "../syntax/nodes.js";
import { Scopes } from "./scopes.js";

/** The lists of facts that the engine's edits refer to by position. */
export type Subject = "classes" | "functions" | "writes" | "chains" | "declarations" | "handlers" | "statements";

/** What a function or class takes from the variable, property or member that holds it. */
export interface Naming {
  key?: Key;
  at?: number;
  marks?: Marks;
  modifiers?: Modifier[];
  memberOf?: number;
  /** The constructor function or object whose method it is. */
  owner?: string;
  isVariable?: boolean;
  /** Its name is `default`, unless it has its own. */
  isDefault?: boolean;
}

export class Collector {
  readonly facts: Facts;
  /** The node of each fact. */
  readonly nodes: Record<Subject, t.Node[]> = emptyLists();
  readonly scopes = new Scopes();
  /** The offsets of the tokens that follow a doc comment with a tag. */
  readonly documented: Set<number>;
  /** The file starts with `"use server"` or `"use cache"`. */
  saysRemote = false;
  context: Context = { this: "absent", once: true, block: [0, 2 ** 32 - 1] };
  /** Of the function being walked. */
  body: BodyFact = {};

  constructor(
    source: string,
    comments: t.Comment[],
    private readonly kinds: readonly Kind[],
    readonly visit: (node: t.Node | null | undefined, naming?: Naming) => void,
  ) {
    const spans = comments.map(({ start = 0, end = 0 }): [number, number] => [start, end]);
    this.facts = {
      utf16: true,
      comments: spans,
      moduleSyntax: false,
      imports: [],
      topLevel: [],
      exported: [],
      exportedKeys: [],
      fixed: [],
      ...emptyLists(),
    };
    this.documented = documentedOffsets(source, comments);
  }

  wants(...kinds: Kind[]): boolean {
    return kinds.some((kind) => this.kinds.includes(kind));
  }

  /** Gives the fact's position. */
  add<List extends Subject>(list: List, node: t.Node, fact: Facts[List][number]): number {
    (this.facts[list] as Facts[List][number][]).push(fact);
    return this.nodes[list].push(node) - 1;
  }

  inContext(changes: Partial<Context>, visit: () => void): void {
    const outer = this.context;
    this.context = { ...outer, ...changes };
    visit();
    this.context = outer;
  }

  /** Walks code that has its own `arguments`, `super` and `new.target`, and gives what it uses. */
  inBody(visit: () => void): BodyFact {
    const outer = this.body;
    const body = (this.body = {});
    visit();
    this.body = outer;
    return body;
  }

  /** A decorator itself is no join point, but its arguments are code like any other. */
  marks(anchors: number[], decorators?: t.Decorator[] | null): Marks {
    const describe = (decorator: t.Decorator): NonNullable<Marks["decorators"]>[number] => {
      const node = unwrap(decorator.expression);
      if (node.type !== "CallExpression") return { span: spanOf(decorator), callee: this.scopes.reference(node) };
      node.arguments.forEach((argument) => this.visit(argument));
      const argumentsAt = spanOf(node.typeArguments ?? node.typeParameters ?? node.callee)[1];
      const hasSeveralArguments = node.arguments.length > 1 || node.arguments[0]?.type === "SpreadElement";
      return { span: spanOf(decorator), callee: this.scopes.reference(node.callee), argumentsAt, hasSeveralArguments };
    };
    return { anchors, decorators: decorators?.map(describe) };
  }
}

function emptyLists(): Record<Subject, never[]> {
  return { classes: [], functions: [], writes: [], chains: [], declarations: [], handlers: [], statements: [] };
}

function documentedOffsets(source: string, comments: t.Comment[]): Set<number> {
  const offsets = new Set<number>();
  const spaces = /\s*/y;
  let hasTag = false;
  for (const [index, { type, value, end = 0 }] of comments.entries()) {
    hasTag ||= type === "CommentBlock" && value.startsWith("*") && value.includes("@");
    if (!hasTag) continue;
    spaces.lastIndex = end;
    spaces.test(source);
    hasTag = comments[index + 1]?.start === spaces.lastIndex;
    if (!hasTag) offsets.add(spaces.lastIndex);
  }
  return offsets;
}
