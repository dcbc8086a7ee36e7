// The state of the walk that carries out a plan.
import type * as t from "@babel/types";
import type { KeyEdit, Plan, Template } from "@weftwork/engine";
import type { Collected } from "../collect/index.js";
import type { Subject } from "../collect/collector.js";
import { Templates } from "./templates.js";

type Edits = { [List in Subject]: Map<t.Node, Plan[List][number]> };

export class Rewriter {
  readonly templates: Templates;
  readonly edits: Edits;
  /** By the span of the key. */
  readonly keys: Map<string, KeyEdit>;
  /** Declarations for the statement being walked. There is none inside parameters and field initialisers. */
  pending: t.Statement[] | undefined;
  /** Statements to follow the declaration that has just been walked. */
  readonly following: t.Statement[] = [];

  constructor(plan: Plan, nodes: Collected["nodes"]) {
    this.templates = new Templates(plan.code);
    const byNode = (list: Subject): unknown[] => [
      list,
      new Map(plan[list].map((edit) => [nodes[list][edit.index], edit])),
    ];
    this.edits = Object.fromEntries((Object.keys(nodes) as Subject[]).map(byNode)) as Edits;
    this.keys = new Map(plan.keys.map((edit) => [String(edit.span), edit]));
  }

  declare(
    template: Template | null,
    ...filling: [place?: t.Node, holes?: Parameters<Templates["statements"]>[2]]
  ): void {
    this.pending?.push(...this.templates.statements(template, ...filling));
  }

  /** Runs `rewrite`, and gives its result with the declarations that must go before it. */
  hosting<Result>(rewrite: () => Result): [t.Statement[], Result] {
    const declarations: t.Statement[] = [];
    return [declarations, this.withPending(declarations, rewrite)];
  }

  withPending<Result>(pending: t.Statement[] | undefined, rewrite: () => Result): Result {
    const outer = this.pending;
    this.pending = pending;
    const result = rewrite();
    this.pending = outer;
    return result;
  }
}
