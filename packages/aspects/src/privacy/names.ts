// What is secret by its name, such as a property `newPassword` or the `token` of a URL's query.
import { settings } from "../settings.js";

const USUAL =
  /* @__PURE__ */ "password passphrase secret token apiKey accessToken refreshToken clientSecret privateKey authorization cookie cookies set-cookie".split(
    " ",
  );

let known: { given: string[]; names: Set<string>; within: RegExp } | undefined;

const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");

/** Whether the key is a secret name, or has one among its words. */
export function secrecyOf(key: string): "name" | "word" | undefined {
  const given = settings().secretNames ?? USUAL;
  if (known?.given !== given)
    known = {
      given,
      names: new Set(given.map(plain)),
      within: new RegExp(given.map((it) => plain(it).replace(/\W/g, ".")).join("|")),
    };
  const [{ names, within }, whole] = [known, plain(key)];
  if (!within.test(whole)) return undefined;
  if (names.has(whole)) return "name";
  const words = key.slice(0, 200).match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? [];
  const has = words.some((_, start) => [1, 2, 3].some((n) => names.has(plain(words.slice(start, start + n).join("")))));
  return has ? "word" : undefined;
}

/** Where the text has the password of a URL, or the value of a `name=value` with a secret name. */
export function* credentialsIn(text: string): Generator<[start: number, secret: string]> {
  if (!/:\/\/|=/.test(text)) return;
  for (const { 0: all, 1: secret = "", index } of text.matchAll(/:\/\/[^\s/:]*:([^\s/]+)@/g))
    yield [index + all.length - secret.length - 1, secret];
  for (const { 0: lead, 1: name = "", index } of text.matchAll(/(?:^|[?&;#\s])([\w.-]+)=/g)) {
    const [secret] = (secrecyOf(name) && /^[^\s&;#]+/.exec(text.slice(index + lead.length))) || [];
    if (secret) yield [index + lead.length, secret];
  }
}
