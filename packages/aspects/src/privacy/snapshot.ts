// A copy of a value that is safe to log: plain JSON of bounded size, with no cycle and no secret.
import { GETTER, isError, isObject, kindOf, nameOfClass, readOwn, setOwn } from "../objects.js";
import { childrenOf, sizeOf, type Child } from "./children.js";
import { isBsonScalar, unwrap } from "./entities.js";
import { KEY_LIMIT, keyKinds } from "./keys.js";
import { isHidden, maskAt, maskOfObject, merge, type Mask } from "./marks.js";
import { hasGetterAt, isPlainArray, isPlainRecord } from "./plain.js";
import { HIDDEN, scrub } from "./scrub.js";

const LIMITS = { depth: 5, children: 50, values: 500, text: 1000, stack: 4000 };

export function snapshot(value: unknown, mask: Mask | undefined, secrets: Set<string>): unknown {
  return new Copier(secrets).copy(value, mask);
}

export class Copier {
  private readonly ancestors: object[] = [];
  private room = LIMITS.values;

  constructor(private readonly secrets: Set<string>) {}

  copy(value: unknown, mask: Mask | undefined, limit = LIMITS.text): unknown {
    this.room--;
    const isCount = mask?.isGuess && (typeof value === "number" || typeof value === "boolean");
    if (isHidden(mask) && !isCount) return hidden(value, mask.keep);
    if (!isObject(value)) return this.copyPrimitive(value, limit);
    if (this.ancestors.includes(value)) return "[circular]";
    this.ancestors.push(value);
    try {
      return (mask ? undefined : this.copyPlain(value)) ?? this.copyObject(value, mask);
    } catch {
      return "[unreadable]";
    } finally {
      this.ancestors.pop();
    }
  }

  private copyPrimitive(value: unknown, limit: number): unknown {
    if (typeof value === "string") return scrub(value, this.secrets, limit);
    if (value === null || value === undefined || typeof value === "boolean") return value;
    if (value === GETTER) return "[getter]";
    if (!Number.isFinite(value)) return scrub(String(value), this.secrets, limit);
    return this.secrets.size > 0 && this.secrets.has(String(value)) ? HIDDEN : value;
  }

  /** The fast path. It gives what `copyObject` would, or else nothing. */
  protected copyPlain(value: object): object | undefined {
    if (this.ancestors.length > LIMITS.depth) return undefined;
    if (isPlainArray(value)) return this.copyPlainArray(value);
    return isPlainRecord(value) ? this.copyPlainRecord(value) : undefined;
  }

  private copyPlainRecord(value: object): object | undefined {
    const kinds = keyKinds();
    const keys = Object.keys(value);
    if (keys.length > LIMITS.children) return undefined;
    let isOrdinary = true;
    for (const key of keys) {
      const kind = kinds.get(key);
      if (kind === "special") return undefined;
      if (kind === "other") isOrdinary = false;
    }
    const record: Record<string, unknown> = {};
    for (let index = 0; index < keys.length; index++) {
      if (this.isFull(index)) return Object.assign(record, { [this.scrubKey("…")]: "more" });
      const key = keys[index] as string;
      const child = this.copy(readOwn(value, key), isOrdinary ? undefined : maskAt(undefined, key));
      if (isOrdinary && this.secrets.size === 0) record[key] = child;
      else setOwn(record, this.scrubKey(key), child);
    }
    return record;
  }

  private copyPlainArray(list: unknown[]): unknown[] {
    const items: unknown[] = [];
    for (let index = 0; index < list.length; index++) {
      if (this.isFull(index)) return [...items, `… ${list.length - index} more`];
      items.push(this.copy(hasGetterAt(list, index) ? GETTER : list[index], undefined));
    }
    return items;
  }

  private copyObject(value: object, given: Mask | undefined): unknown {
    const inner = unwrap(value);
    if (inner !== value) return this.copyInPlace(inner, given);
    const mask = merge(given, maskOfObject(value));
    if (isHidden(mask)) return HIDDEN;
    const summary = this.summaryOf(value);
    if (summary !== undefined) return summary;
    if (this.ancestors.length > LIMITS.depth)
      return `[${nameOfClass(Object.getPrototypeOf(value) as object) || "Object"}]`;

    const children = this.copyChildren(value, mask);
    if (Array.isArray(value) || kindOf(value) === "Set") return children.map(([, child]) => child);
    // The names of an error's parts are ours, and tools look for them.
    if (isError(value)) return Object.fromEntries(children);
    return Object.fromEntries(children.map(([key, child]) => [this.scrubKey(key), child]));
  }

  /** For what a wrapper stands for. The wrapper takes up no level. */
  private copyInPlace(inner: object, mask: Mask | undefined): unknown {
    if (this.ancestors.includes(inner)) return "[circular]";
    this.ancestors[this.ancestors.length - 1] = inner;
    return this.copyObject(inner, mask);
  }

  private copyChildren(value: object, mask: Mask | undefined): Child[] {
    const children: Child[] = [];
    for (const [key, child] of childrenOf(value)) {
      if (this.isFull(children.length)) {
        const size = sizeOf(value);
        children.push(["…", size === undefined ? "more" : `… ${size - children.length} more`]);
        break;
      }
      const limit = key === "stack" && isError(value) ? LIMITS.stack : LIMITS.text;
      children.push([key, this.copy(child, maskAt(mask, key), limit)]);
    }
    return children;
  }

  /** For objects whose properties say nothing. */
  private summaryOf(value: object): string | undefined {
    const kind = kindOf(value);
    if (typeof value === "function") return "[function]";
    if (ArrayBuffer.isView(value) || kind === "ArrayBuffer")
      return `[${kind} of ${(value as ArrayBuffer).byteLength} bytes]`;
    if (kind === "Date") return (value as Date).toJSON() ?? "Invalid Date";
    if (kind === "RegExp" || kind === "String" || isBsonScalar(value))
      return scrub(String(value), this.secrets, LIMITS.text);
    return /^(Promise|Weak|.*Generator)/.test(kind) ? `[${kind}]` : undefined;
  }

  private isFull(children: number): boolean {
    return children >= LIMITS.children || this.room <= 0;
  }

  private scrubKey(key: string): string {
    return scrub(key, this.secrets, KEY_LIMIT);
  }
}

function hidden(value: unknown, keep: number): string {
  return typeof value === "string" && keep > 0 && value.length >= 3 * keep ? `…${value.slice(-keep)}` : HIDDEN;
}
