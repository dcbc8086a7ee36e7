// A call as logs, spans and metrics may see it. All that leaves the process goes through here.
import type { JoinPoint } from "weftwork";
import { callOf, runLambda, shorthandsOf, type Call } from "../calls/call.js";
import { currentScope } from "../calls/context.js";
import { readStep } from "../calls/path.js";
import { asRecorder } from "../calls/recorder.js";
import { reportFailure } from "../calls/report.js";
import { rootOf, type Compiled, type Hole } from "../calls/template.js";
import { isObject } from "../objects.js";
import { masksOf, type CallMasks } from "./call-masks.js";
import { Findings } from "./findings.js";
import { GUESS, isHidden, maskAt, maskOfObject, merge, type Mask } from "./marks.js";
import { HIDDEN } from "./scrub.js";
import { searchCall, searchFields } from "./search-call.js";
import { search } from "./search.js";
import { attach, carriedBy, inside, withOuter, type Secrets } from "../calls/secrets.js";
import { snapshot } from "./snapshot.js";

export interface Argument {
  /** That of its parameter, or else its position. */
  name: string;
  value: unknown;
  mask: Mask | undefined;
}

export class View {
  readonly call: Call;
  /** The secrets of the call around it. */
  readonly outer = currentScope().secrets;
  /** The secrets that it has found itself. */
  readonly findings: Findings;
  resultMask: Mask | undefined;
  private readonly masks: CallMasks;
  /** Those of the calls around it, and of those that its error has come out of. */
  private readonly others: Secrets[];
  /** Its own secrets and the others, with the number of its own at that time. */
  private merged: { texts: Set<string>; ownCount: number } | undefined;

  /** `findings` are for a view that is made after the call: what `searchCall` gave before it. */
  constructor(jp: JoinPoint, findings?: Findings) {
    this.call = callOf(jp);
    this.masks = masksOf(jp);
    this.resultMask = this.masks.result;
    this.others = this.outer ? [this.outer] : [];
    this.findings = findings ?? searchCall(jp, this.call.context);
  }

  arguments(): Argument[] {
    const { signature, args } = this.call;
    const all = this.masks.parameters.map(({ name, rest, mask }, position): Argument => {
      return { name, value: rest ? args.slice(position) : args[position], mask };
    });
    if (signature.parameters.at(-1)?.rest) return all;
    for (let position = all.length; position < args.length; position++)
      all.push({ name: String(position), value: args[position], mask: this.masks.surplus });
    return all;
  }

  search(value: unknown, mask?: Mask): void {
    search(this.findings, value, mask);
  }

  /** The call may have set them. */
  searchFields(): void {
    searchFields(this.findings, this.call.this);
  }

  returned(result: unknown): void {
    this.call.result = result;
    this.searchFields();
    const { resultByName } = this.masks;
    // What `verifyPassword` answers, or that `findToken` found none, gives nothing away.
    const isAnswer = result === undefined || result === null || typeof result === "boolean";
    if (resultByName && !isAnswer) {
      this.resultMask = resultByName;
      this.searchSecretResult(result, resultByName);
    }
    this.search(result, this.masks.result);
  }

  /** `changePassword(user)` may return the user. That must not take the user's name and id out of an audit record. */
  private searchSecretResult(result: unknown, mask: Mask): void {
    if (!isObject(result)) return this.search(result, mask);
    const parts = new Findings();
    search(parts, result, GUESS);
    this.findings.addUnlessOpen(parts);
  }

  /** Gives the error, safe to log. */
  threw(error: unknown): unknown {
    this.searchFields();
    this.search(error);
    try {
      this.others.push(...carriedBy(error));
      this.merged = undefined;
      const texts = this.findings.texts();
      attach(error, texts.size > 0 ? inside(this.outer, { texts }) : this.outer);
    } catch {
      // Nor does it carry anything.
    }
    return this.show(error);
  }

  private secrets(): Set<string> {
    const own = this.findings.texts();
    if (this.others.length === 0) return own;
    if (this.merged?.ownCount !== own.size) {
      const others = withOuter(this.others).flatMap((secrets) => [...secrets.own.texts]);
      this.merged = { texts: new Set([...own, ...others]), ownCount: own.size };
    }
    return this.merged.texts;
  }

  show(value: unknown, mask?: Mask): unknown {
    return snapshot(value, mask, this.secrets());
  }

  /** What is at a path, safe to log. */
  showAt(start: unknown, startMask: Mask | undefined, steps: string[]): unknown {
    let value = start;
    let mask = startMask;
    for (const key of steps) {
      mask = isObject(value) ? merge(mask, maskOfObject(value)) : mask;
      if (isHidden(mask)) return HIDDEN;
      value = readStep(value, key);
      mask = maskAt(mask, key);
    }
    // The result as a whole has been searched, by a rule of its own.
    if (value !== this.call.result || mask !== this.resultMask) this.search(value, mask);
    return this.show(value, mask);
  }

  /** Like `text`, but a lambda, or a template that is one path alone, gives its value as it is. */
  value(compiled: Compiled): unknown {
    if (typeof compiled === "function") {
      const value = runLambda(compiled, this.call);
      this.search(value);
      return this.show(value, isObject(value) && value === this.call.result ? this.resultMask : undefined);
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
    if (!isParameter) return root === "result" ? this.resultMask : undefined;
    const position = parameters.findIndex(({ name }) => name === root || shorthandsOf(name).includes(root));
    const mask = this.masks.parameters[position]?.mask;
    return parameters[position]?.name === root ? mask : maskAt(mask, root);
  }

  /** Runs a logger, a meter or a lambda. If that fails, it is reported, and the call goes on as it would have. */
  safely<Result>(annotation: string, attempt: () => Result): Result | undefined {
    try {
      const result = asRecorder(attempt);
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
