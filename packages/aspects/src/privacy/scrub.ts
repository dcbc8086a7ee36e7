// Takes the secrets out of a text.
import { credentialsIn, mayHoldCredential, type Match } from "./credentials.js";
import { OVERFULL } from "./findings.js";

export const HIDDEN = "[redacted]";

/** A credential that starts before the limit is followed this far past it. */
const LOOKAHEAD = 1000;

/** The first `limit` characters, with each secret hidden, also one that the limit cuts through. */
export function scrub(text: string, secrets: Set<string>, limit: number): string {
  return text.length <= limit && isClean(text, secrets) ? text : rewrite(text, secrets, limit);
}

function isClean(text: string, secrets: Set<string>): boolean {
  if (mayHoldCredential(text)) return false;
  if (secrets.size === 0) return true;
  // Each text includes `OVERFULL`, which is empty.
  for (const secret of secrets) if (text.includes(secret)) return false;
  return true;
}

/** What `scrub` does, for any text. */
export function rewrite(text: string, secrets: Set<string>, limit: number): string {
  if (secrets.has(OVERFULL)) return HIDDEN;
  const length = Math.min(text.length, limit);
  const matches = matchesIn(text, secrets, length).filter(([start]) => start < length);
  let shown = "";
  let end = -1;
  for (const [start, secret] of matches.sort(([a], [b]) => a - b)) {
    if (start > end) shown += text.slice(Math.max(end, 0), start) + HIDDEN;
    end = Math.max(end, start + secret.length);
  }
  shown += text.slice(Math.max(end, 0), length);
  return text.length > limit ? `${shown}… (${text.length - limit} more)` : shown;
}

function matchesIn(text: string, secrets: Set<string>, length: number): Match[] {
  const matches = [...credentialsIn(text.slice(0, length + LOOKAHEAD))];
  for (const secret of secrets) {
    const head = text.slice(0, length + secret.length - 1);
    for (let start = head.indexOf(secret); start >= 0; start = head.indexOf(secret, start + 1))
      matches.push([start, secret]);
  }
  return matches;
}
