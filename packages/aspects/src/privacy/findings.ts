// What a search has found. The values are taken at once, as the function may change its arguments. Strings cannot
// change, so the costly work on them waits until something is shown, which for a span is mostly never.
import { credentialsIn, mayHoldCredential } from "./credentials.js";

/** The most values that one search looks at, and the most characters of a string. It is far more than a log shows. */
export const SEARCHED = 5000;
/** Among the texts, it says that a secret was too large to list, so that no text can be cleared of it. */
export const OVERFULL = "";

/** To take the 5 of `tokenCount` out of all text would help no one. */
const SHORTEST_GUESS = 8;

export class Findings {
  /** Strings in places that are not secret. They may still hold a credential. */
  readonly open: string[] = [];
  private readonly hidden: string[] = [];
  private spellings: Set<string> | undefined;
  private openRead = 0;
  private hiddenRead = 0;

  addHidden(value: unknown, isGuess?: boolean): void {
    if (typeof value !== "string" && typeof value !== "number" && typeof value !== "bigint") return;
    const text = String(value);
    if (text.length >= (isGuess ? SHORTEST_GUESS : 1)) this.hidden.push(text);
  }

  addOverfull(): void {
    this.hidden.push(OVERFULL);
  }

  /** Takes the secrets of `other`, except those that are known from a place that is not secret. */
  addUnlessOpen(other: Findings): void {
    const open = new Set(this.open);
    for (const text of other.hidden) if (text === OVERFULL || !open.has(text)) this.hidden.push(text);
  }

  /** Each way that a secret may be spelled. It is the same set each time, brought up to date. */
  texts(): Set<string> {
    const spellings = (this.spellings ??= new Set());
    for (; this.openRead < this.open.length; this.openRead++) {
      const head = (this.open[this.openRead] as string).slice(0, SEARCHED);
      if (mayHoldCredential(head)) for (const [, secret] of credentialsIn(head)) this.addHidden(secret, true);
    }
    for (; this.hiddenRead < this.hidden.length; this.hiddenRead++) {
      const text = this.hidden[this.hiddenRead] as string;
      spellings.add(text);
      for (const spelling of otherSpellingsOf(text)) if (spelling) spellings.add(spelling);
    }
    return spellings;
  }
}

function otherSpellingsOf(text: string): string[] {
  // Most keys and tokens have only one.
  if (/^[\w.-]*$/.test(text)) return [];
  return [
    text.trim(),
    JSON.stringify(text).slice(1, -1),
    encodeURIComponent(text.toWellFormed()),
    // A program goes on with what follows a header's scheme, or a cookie's name.
    text.replace(/^(Bearer|Basic) /i, ""),
    ...(text.match(/(?<==)[^;\s]{8,}/g) ?? []),
  ];
}
