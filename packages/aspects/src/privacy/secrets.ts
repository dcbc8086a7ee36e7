// The values that are secret in a call. They are also taken out of other text, such as an error's message.
import { storage } from "../calls/context.js";
import { isObject } from "../objects.js";
import { shared } from "../shared.js";
import { childrenOf, sizeOf } from "./children.js";
import { isHidden, maskAt, maskOfClass, merge, type Mask } from "./marks.js";

export const HIDDEN = "[redacted]";
/** The most values that are looked at, in one search. It is far more than a log shows. */
const SEARCHED = 5000;

/** The secrets of the calls around this one. */
export const inherited = /* @__PURE__ */ storage<Secrets>("secrets");
/** The secrets of the calls that an error has come out of. */
const carried = /* @__PURE__ */ shared("carried", () => new WeakMap<object, Secrets[]>());

export class Secrets {
  readonly texts = new Set<string>();
  readonly objects = new WeakSet<object>();
  /** A secret was too large to list, so no text can be cleared of it. */
  isOverfull = false;
  private readonly others: Secrets[] = [];

  constructor(outer = inherited().getStore()) {
    if (outer) this.others.push(outer, ...outer.others);
  }

  /** Adds the hidden parts of `value`. Near ones come first, so a large part does not use up the search. */
  search(value: unknown, mask?: Mask): this {
    const queue: [unknown, Mask | undefined][] = [[value, mask]];
    const seen = new Map<object, Set<Mask | undefined>>();
    for (const [next, given] of queue) {
      if (!isObject(next)) {
        if (isHidden(given)) this.addText(next);
        continue;
      }
      const masks = seen.get(next) ?? new Set();
      if (masks.has(given)) continue;
      seen.set(next, masks.add(given));
      try {
        const own = merge(given, maskOfClass(next));
        if (isHidden(own)) this.addObject(next);
        for (const [key, child] of childrenOf(next)) {
          const inner = maskAt(own, key);
          if (isHidden(inner) && !isObject(child) && !isHidden(own)) this.addText(child);
          else if (queue.length < SEARCHED) queue.push([child, inner]);
          else if ((this.isOverfull ||= isHidden(inner)) || sizeOf(next) !== undefined) break;
        }
      } catch {
        // A revoked proxy, or the like. It cannot be shown either.
      }
    }
    return this;
  }

  private addObject(value: object): void {
    this.objects.add(value);
    if (ArrayBuffer.isView(value) && value.byteLength <= SEARCHED)
      this.addText(new TextDecoder().decode(value as Uint8Array));
  }

  private addText(value: unknown): void {
    if (!["string", "number", "bigint"].includes(typeof value) || value === "") return;
    const text = String(value);
    const spellings = [text, text.trim(), JSON.stringify(text).slice(1, -1), encodeURIComponent(text.toWellFormed())];
    // A program that has checked a header's scheme goes on with what follows it.
    for (const spelling of [...spellings, text.replace(/^(Bearer|Basic) /i, "")])
      if (spelling) this.texts.add(spelling);
  }

  /** Has the error take these secrets to the calls that it reaches. */
  attachTo(error: unknown): void {
    if (isObject(error)) carried().set(error, [...(carried().get(error) ?? []).slice(-SEARCHED), this]);
  }

  /** Adds the secrets that an error carries, or one that it holds as its cause. */
  learnFrom(error: unknown, depth = 0): this {
    if (!isObject(error) || depth > 8) return this;
    for (const secrets of carried().get(error) ?? []) this.others.push(secrets, ...secrets.others);
    const [cause, errors] = ["cause", "errors"].map(
      (key) => Object.getOwnPropertyDescriptor(error, key)?.value as unknown,
    );
    for (const inner of [cause, ...(Array.isArray(errors) && depth === 0 ? (errors as unknown[]) : [])])
      this.learnFrom(inner, depth + 1);
    return this;
  }

  private all(): Secrets[] {
    return [...new Set([this, ...this.others])];
  }

  has(value: unknown): boolean {
    return this.all().some((it) => (isObject(value) ? it.objects.has(value) : it.texts.has(String(value))));
  }

  /** The first `limit` characters, with each secret hidden, also one that the limit cuts through. */
  scrub(text: string, limit: number): string {
    const all = this.all();
    if (all.some(({ isOverfull }) => isOverfull)) return HIDDEN;
    const length = Math.min(text.length, limit);
    const covered = new Uint8Array(length);
    for (const secret of all.flatMap(({ texts }) => [...texts])) {
      const head = text.slice(0, length + secret.length - 1);
      for (let at = head.indexOf(secret); at >= 0; at = head.indexOf(secret, at + 1))
        covered.fill(1, at, at + secret.length);
    }
    let shown = "";
    for (let at = 0; at < length; at++) shown += !covered[at] ? text[at] : covered[at - 1] ? "" : HIDDEN;
    return text.length > limit ? `${shown}… (${text.length - limit} more)` : shown;
  }
}
