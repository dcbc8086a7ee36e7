// A copy of a value that is safe to log: plain JSON of bounded size, with no cycle and no secret.
import { isObject, kindOf, nameOfClass } from "../objects.js";
import { GETTER, childrenOf, isError, sizeOf } from "./children.js";
import { isHidden, maskAt, maskOfClass, merge, type Mask } from "./marks.js";
import { credentialsIn } from "./names.js";
import { OVERFULL } from "./search.js";

export const HIDDEN = "[redacted]";

type Secrets = Set<string>;

const LIMITS = { depth: 5, children: 50, values: 500, text: 1000, stack: 4000, key: 100 };

export function snapshot(root: unknown, rootMask: Mask | undefined, secrets: Secrets): unknown {
  const ancestors: object[] = [];
  let left = LIMITS.values;

  const copy = (value: unknown, given: Mask | undefined, limit = LIMITS.text): unknown => {
    left--;
    const isCount = given?.isGuess && (typeof value === "number" || typeof value === "boolean");
    if (isHidden(given) && !isCount) return hidden(value, given.keep);
    if (value === GETTER) return "[getter]";
    if (!isObject(value)) return primitive(value, secrets, limit);
    if (ancestors.includes(value)) return "[circular]";
    ancestors.push(value);
    try {
      const mask = merge(given, maskOfClass(value));
      return isHidden(mask) ? HIDDEN : (summary(value, secrets) ?? contents(value, mask));
    } catch {
      return "[unreadable]";
    } finally {
      ancestors.pop();
    }
  };

  const contents = (value: object, mask: Mask | undefined): unknown => {
    if (ancestors.length > LIMITS.depth) return `[${nameOfClass(Object.getPrototypeOf(value) as object) || "Object"}]`;
    const entries: [string, unknown][] = [];
    for (const [key, child] of childrenOf(value)) {
      if (entries.length >= LIMITS.children || left <= 0) {
        const size = sizeOf(value);
        entries.push(["…", size === undefined ? "more" : `… ${size - entries.length} more`]);
        break;
      }
      entries.push([key, copy(child, maskAt(mask, key), isError(value) && key === "stack" ? LIMITS.stack : undefined)]);
    }
    if (Array.isArray(value) || kindOf(value) === "Set") return entries.map(([, child]) => child);
    // The names of an error's parts are ours, and tools look for them.
    return Object.fromEntries(
      entries.map(([key, child]) => [isError(value) ? key : scrub(key, secrets, LIMITS.key), child]),
    );
  };

  return copy(root, rootMask);
}

function hidden(value: unknown, keep: number): string {
  return typeof value === "string" && keep > 0 && value.length >= 3 * keep ? `…${value.slice(-keep)}` : HIDDEN;
}

function primitive(value: unknown, secrets: Secrets, limit: number): unknown {
  if (value === null || value === undefined || typeof value === "boolean") return value;
  if (typeof value === "number" && Number.isFinite(value)) return secrets.has(String(value)) ? HIDDEN : value;
  return scrub(String(value), secrets, limit);
}

/** For objects whose properties say nothing. */
function summary(value: object, secrets: Secrets): string | undefined {
  const kind = kindOf(value);
  if (typeof value === "function") return "[function]";
  if (ArrayBuffer.isView(value) || kind === "ArrayBuffer")
    return `[${kind} of ${(value as ArrayBuffer).byteLength} bytes]`;
  if (kind === "Date") return (value as Date).toJSON() ?? "Invalid Date";
  if (kind === "RegExp" || kind === "String") return scrub(String(value), secrets, LIMITS.text);
  return /^(Promise|Weak|.*Generator)/.test(kind) ? `[${kind}]` : undefined;
}

/** The first `limit` characters, with each secret hidden, also one that the limit cuts through. */
function scrub(text: string, secrets: Secrets, limit: number): string {
  if (secrets.has(OVERFULL)) return HIDDEN;
  const length = Math.min(text.length, limit);
  const found = [...credentialsIn(text.slice(0, length + LIMITS.text))];
  for (const secret of secrets) {
    const head = text.slice(0, length + secret.length - 1);
    for (let at = head.indexOf(secret); at >= 0; at = head.indexOf(secret, at + 1)) found.push([at, secret]);
  }
  let [shown, end] = ["", -1];
  for (const [at, secret] of found.filter(([at]) => at < length).sort(([a], [b]) => a - b)) {
    if (at > end) shown += text.slice(Math.max(end, 0), at) + HIDDEN;
    end = Math.max(end, at + secret.length);
  }
  shown += text.slice(Math.max(end, 0), length);
  return text.length > limit ? `${shown}… (${text.length - limit} more)` : shown;
}
