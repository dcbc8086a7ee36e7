// How the secrets of one call reach others: inwards by a list in the scope, and outwards with an error. Both are bounded.
import { isObject } from "../objects.js";
import { shared } from "../shared.js";

export interface Secrets {
  readonly own: { texts: Set<string>; hasEnded?: boolean };
  /** Those of the call around it. */
  readonly outer: Secrets | undefined;
  /** How many more may be put inside it before the list is weeded. */
  readonly room: number;
}

/** Of the calls that have ended, this many are remembered. An error keeps as many of its first, and of its last. */
const REMEMBERED = 32;

const carried = /* @__PURE__ */ shared("carried", () => new WeakMap<object, Secrets[]>());

export function inside(outer: Secrets | undefined, own: Secrets["own"]): Secrets {
  if (!outer || outer.room > 0) return { own, outer, room: (outer?.room ?? REMEMBERED) - 1 };
  // A function that schedules itself again would otherwise pile up its earlier calls.
  const kept = withOuter([outer]).filter((it, n) => !it.own.hasEnded || n < REMEMBERED);
  const room = kept.length + REMEMBERED;
  return {
    own,
    room,
    outer: kept.reduceRight<Secrets | undefined>((outer, { own }) => ({ own, outer, room }), undefined),
  };
}

/** These and those around them, each once. */
export function withOuter(all: Secrets[]): Secrets[] {
  const seen = new Set(all);
  for (const { outer } of seen) if (outer) seen.add(outer);
  return [...seen];
}

/** Has the error take them to the calls that it reaches. */
export function attach(error: unknown, secrets: Secrets | undefined): void {
  if (!isObject(error) || !secrets) return;
  const all = carried().get(error) ?? [];
  if (!all.includes(secrets) && all.push(secrets) > 2 * REMEMBERED) all.splice(REMEMBERED, 1);
  carried().set(error, all);
}

/** What an error carries, or one that it holds as its cause. */
export function carriedBy(error: unknown): Secrets[] {
  const errors = new Set([error]);
  for (const it of errors) {
    const inner = isObject(it) && errors.size < 500 ? ["cause", "errors"] : [];
    for (const held of inner.flatMap((key) => Object.getOwnPropertyDescriptor(it, key)?.value as unknown))
      errors.add(held);
  }
  return [...errors].flatMap((it) => carried().get(it as object) ?? []);
}
