// The state of the walk that describes a file.
import type * as t from "@babel/types";
import type {
  BodyFact,
  Context,
  DeclarationFact,
  Facts,
  Interest,
  Key,
  Kind,
  Marks,
  Modifier,
  Span,
} from "@weftwork/engine";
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
  isAssignedToThis?: boolean;
  isUnnamed?: boolean;
  passedTo?: string;
}

/** What the walk finds that only becomes a fact when the whole file has been seen. */
export interface Pending {
  /** Expressions whose text is taken, each with the position of the function around it. */
  textReads: { node: t.Node; function: number | undefined }[];
  /** The code of enums and hoisted calls. */
  fixedCode: t.Node[];
  constants: { name: string; value: t.Node; fact: DeclarationFact | undefined }[];
  loadsRuntime: boolean;
  readsJoinPointClass: boolean;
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
  /** Of the function being walked. Until that ends, `usesCallee` only says that it spells the word. */
  body: BodyFact = {};
  /** The `block` of the `for` loop whose head is being walked. */
  loopHead: Span | undefined;
  readonly pending: Pending = {
    textReads: [],
    fixedCode: [],
    constants: [],
    loadsRuntime: false,
    readsJoinPointClass: false,
  };

  /** The start of each comment, by its end. */
  private commentStarts: Map<number, number> | undefined;

  constructor(
    private readonly source: string,
    comments: t.Comment[],
    readonly interest: Pick<Interest, "kinds" | "wantsCalledNames">,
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
      exportedModules: [],
      passedOn: [],
      calledNames: [],
      aliases: [],
      textReads: [],
      callerReads: [],
      hasHoistedCall: false,
      isWoven: false,
      ...emptyLists(),
    };
    this.documented = documentedOffsets(source, comments);
  }

  wants(kind: Kind): boolean {
    return this.interest.kinds.includes(kind);
  }

  /** No block or function lies between the head of a `for` loop and the place being walked. */
  isInLoopHead(): boolean {
    return this.context.block === this.loopHead;
  }

  /** Where a name or pattern ends. Babel's own end is that of any `?` and type after it. */
  endOfTarget(target: t.Node): number {
    const type = "typeAnnotation" in target ? target.typeAnnotation : undefined;
    let end = type?.start ?? target.end ?? 0;
    if (!type && !("optional" in target && target.optional)) return end;
    this.commentStarts ??= new Map(this.facts.comments.map(([start, end]) => [end, start]));
    while (this.commentStarts.has(end) || /[\s?]/.test(this.source.charAt(end - 1)))
      end = this.commentStarts.get(end) ?? end - 1;
    return end;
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
    const body: BodyFact = {};
    this.body = body;
    visit();
    if (body.hasJsx) outer.hasJsx = true;
    if (body.callsHook) outer.callsHook = true;
    this.body = outer;
    return body;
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
