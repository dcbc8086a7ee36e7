// A call as logs, spans and metrics may see it. All that leaves the process goes through here.
import type { JoinPoint } from "weftwork";
import { argumentsOf, callOf, isPattern, runLambda, shorthandsOf, type Call } from "../calls/call.js";
import { readStep } from "../calls/path.js";
import { rootOf, type Compiled, type Hole } from "../calls/template.js";
import { currentScope } from "../calls/context.js";
import { reportFailure } from "../calls/report.js";
import { isObject } from "../objects.js";
import { isHidden, maskAt, maskOfClass, masksOf, merge, type CallMasks, type Mask } from "./marks.js";
import { privateFieldsOf, search } from "./search.js";
import { attach, carriedBy, inside, withOuter, type Secrets } from "./secrets.js";
import { HIDDEN, snapshot } from "./snapshot.js";

export class View {
  readonly call: Call;
  readonly masks: CallMasks;
  /** The secrets of the call around it. */
  readonly outer = currentScope().secrets;
  /** The secrets that it has found itself. */
  readonly texts = new Set<string>();
  /** Those of the calls around it, and of those that its error has come out of. */
  private readonly others: Secrets[];
  private all: Set<string> | undefined;

  constructor(jp: JoinPoint) {
    this.call = callOf(jp);
    this.masks = masksOf(jp);
    this.others = this.outer ? [this.outer] : [];
    for (const [, value, mask] of this.arguments()) this.search(value, mask);
    this.searchFields();
    this.search(this.call.context);
  }

  search(value: unknown, mask?: Mask): void {
    const before = this.texts.size;
    search(this.texts, value, mask);
    if (this.texts.size > before) this.all = undefined;
  }

  /** The marked fields of `this`, which the call may have set. All that it reaches may be the whole program. */
  searchFields(): void {
    const self: unknown = this.call.this;
    try {
      const mask = isObject(self) ? maskOfClass(self) : undefined;
      if (isHidden(mask)) this.search(self, mask);
      mask?.inner?.forEach((inner, key) => this.search(Object.getOwnPropertyDescriptor(self, key)?.value, inner));
      if (mask) for (const field of privateFieldsOf(self as object)) this.search(...field);
    } catch {
      // A revoked proxy has no fields.
    }
  }

  /** Each under the name of its parameter, or else its position. */
  arguments(): [name: string, value: unknown, mask: Mask | undefined][] {
    const { signature, args } = this.call;
    const named = argumentsOf(this.call).map((value, n): [string, unknown, Mask | undefined] => {
      const name = signature.parameters[n]?.name ?? "";
      return [isPattern(name) ? String(n) : name, value, this.masks.parameters[n]];
    });
    const surplus = signature.parameters.at(-1)?.rest ? [] : args.slice(named.length);
    return [
      ...named,
      ...surplus.map((value, n): (typeof named)[number] => [String(named.length + n), value, this.masks.surplus]),
    ];
  }

  returned(result: unknown): void {
    this.call.result = result;
    this.searchFields();
    this.search(result, this.masks.result);
  }

  /** Gives the error, safe to log. */
  threw(error: unknown): unknown {
    this.searchFields();
    this.search(error);
    try {
      this.others.push(...carriedBy(error));
      this.all = undefined;
      attach(error, this.texts.size > 0 ? inside(this.outer, { texts: this.texts }) : this.outer);
    } catch {
      // Nor does it carry anything.
    }
    return this.show(error);
  }

  show(value: unknown, mask?: Mask): unknown {
    this.all ??= new Set([...this.texts, ...withOuter(this.others).flatMap(({ own }) => [...own.texts])]);
    return snapshot(value, mask, this.all);
  }

  /** What is at a path, safe to log. */
  showAt(start: unknown, startMask: Mask | undefined, steps: string[]): unknown {
    let [value, mask] = [start, startMask];
    for (const key of steps) {
      mask = isObject(value) ? merge(mask, maskOfClass(value)) : mask;
      if (isHidden(mask)) return HIDDEN;
      [value, mask] = [readStep(value, key), maskAt(mask, key)];
    }
    this.search(value, mask);
    return this.show(value, mask);
  }

  /** Like `text`, but a lambda, or a template that is one path alone, gives its value as it is. */
  value(compiled: Compiled): unknown {
    if (typeof compiled === "function") {
      const value = runLambda(compiled, this.call);
      this.search(value);
      return this.show(value);
    }
    const fill = (hole: Hole): unknown => this.showAt(rootOf(hole, this.call), this.maskOf(hole), hole.steps);
    const parts = compiled.filter(Boolean).map((part) => (typeof part === "string" ? part : fill(part)));
    return parts.length === 1 ? parts[0] : parts.map(spell).join("");
  }

  text(compiled: Compiled): string {
    return spell(this.value(compiled));
  }

  private maskOf({ root, isParameter }: Hole): Mask | undefined {
    const { parameters } = this.call.signature;
    if (!isParameter) return root === "result" ? this.masks.result : undefined;
    const position = parameters.findIndex(({ name }) => name === root || shorthandsOf(name).includes(root));
    const mask = this.masks.parameters[position];
    return parameters[position]?.name === root ? mask : maskAt(mask, root);
  }

  /** Runs a logger, a meter or a lambda. If that fails, it is reported, and the call goes on as it would have. */
  safely<Result>(annotation: string, attempt: () => Result): Result | undefined {
    try {
      const result = attempt();
      if (result instanceof Promise) result.catch((error: unknown) => this.report(annotation, error));
      return result;
    } catch (error) {
      this.report(annotation, error);
      return undefined;
    }
  }

  report(annotation: string, error: unknown): void {
    reportFailure(annotation, this.call.signature, this.show(error instanceof Error ? error.message : error));
  }
}

function spell(shown: unknown): string {
  return isObject(shown) ? JSON.stringify(shown) : String(shown);
}
