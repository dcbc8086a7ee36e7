// A call as logs, spans and metrics may see it. All that leaves the process goes through here.
import type { JoinPoint } from "weftwork";
import { argumentsOf, callOf, isPattern, runLambda, shorthandsOf, type Call } from "../calls/call.js";
import { readStep } from "../calls/path.js";
import { rootOf, type Compiled, type Hole } from "../calls/template.js";
import { settings } from "../settings.js";
import { isObject } from "../objects.js";
import { isHidden, maskAt, maskOfClass, masksOf, merge, type CallMasks, type Mask } from "./marks.js";
import { HIDDEN, Secrets } from "./secrets.js";
import { snapshot } from "./snapshot.js";

export class View {
  readonly secrets = new Secrets();
  readonly call: Call;
  readonly masks: CallMasks;

  constructor(jp: JoinPoint) {
    this.call = callOf(jp);
    this.masks = masksOf(jp);
    for (const [, value, mask] of this.arguments()) this.secrets.search(value, mask);
    this.searchFields(jp.this);
    this.secrets.search(this.call.context);
  }

  /** The marked fields of `this`. All that it reaches may be the whole program. */
  private searchFields(self: unknown): void {
    const mask = isObject(self) ? maskOfClass(self) : undefined;
    if (isHidden(mask)) this.secrets.search(self, mask);
    mask?.inner?.forEach((inner, key) => this.secrets.search(Object.getOwnPropertyDescriptor(self, key)?.value, inner));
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
    this.secrets.search(result, this.masks.result);
  }

  /** Gives the error, safe to log. */
  threw(error: unknown): unknown {
    this.secrets.learnFrom(error).search(error).attachTo(error);
    return this.show(error);
  }

  show(value: unknown, mask?: Mask): unknown {
    return snapshot(value, mask, this.secrets);
  }

  /** What is at a path, safe to log. */
  showAt(start: unknown, startMask: Mask | undefined, steps: string[]): unknown {
    let [value, mask] = [start, startMask];
    for (const key of steps) {
      mask = isObject(value) ? merge(mask, maskOfClass(value)) : mask;
      if (isHidden(mask) || (isObject(value) && this.secrets.has(value))) return HIDDEN;
      [value, mask] = [readStep(value, key), maskAt(mask, key)];
    }
    this.secrets.search(value, mask);
    return this.show(value, mask);
  }

  text(compiled: Compiled): string {
    const spell = (shown: unknown): string => (isObject(shown) ? JSON.stringify(shown) : String(shown));
    if (typeof compiled === "function") {
      const value = runLambda(compiled, this.call);
      this.secrets.search(value);
      return spell(this.show(value));
    }
    const fill = (hole: Hole): unknown => this.showAt(rootOf(hole, this.call), this.maskOf(hole), hole.steps);
    return compiled.map((part) => (typeof part === "string" ? part : spell(fill(part)))).join("");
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
    const { file, line } = this.call.signature;
    const cause = this.show(error instanceof Error ? error.message : error);
    (settings().onError ?? console.error)(`${file}:${line}: @${annotation} failed: ${JSON.stringify(cause)}`);
  }
}
