// What is secret by its name, such as a property `newPassword`.
import { settings } from "../settings.js";
import { Memo } from "./memo.js";

const USUAL =
  /* @__PURE__ */ "password passphrase secret token apiKey accessToken refreshToken clientSecret privateKey authorization cookie set-cookie".split(
    " ",
  );

/** A key is or ends with a secret name, has one among its other words, or has none. */
export type Secrecy = "name" | "word" | "none";

export class SecretNames {
  private readonly names: string[];
  private readonly memo = new Memo((key) => this.classify(key));

  constructor(readonly given: string[]) {
    this.names = given.map(normalize);
  }

  secrecyOf(key: string): Secrecy {
    return this.memo.get(key);
  }

  /** Without the memo. A part of a text would keep the whole text alive in it. */
  classify(key: string): Secrecy {
    const whole = normalize(key);
    if (!this.names.some((name) => whole.includes(name))) return "none";
    const matches = phrasesOf(key).filter((phrase) => this.has(phrase));
    if (this.has(whole) || matches.some((phrase) => whole.endsWith(phrase))) return "name";
    return matches.length > 0 || whole.endsWith("password") ? "word" : "none";
  }

  private has(phrase: string): boolean {
    if (this.names.includes(phrase)) return true;
    // Tokens are more often counted than kept.
    return phrase !== "tokens" && this.names.includes(phrase.replace(/s$/, ""));
  }
}

let current: SecretNames | undefined;

/** The same object, until the setting changes. */
export function secretNames(): SecretNames {
  const given = settings().secretNames ?? USUAL;
  if (current?.given !== given) current = new SecretNames(given);
  return current;
}

function normalize(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, "");
}

/** Each run of up to three words. */
function phrasesOf(key: string): string[] {
  const spaced = key.slice(0, 200).replace(/%5[BD]/gi, " ");
  const words = spaced.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? [];
  return words.flatMap((_, start) => [1, 2, 3].map((count) => normalize(words.slice(start, start + count).join(""))));
}
