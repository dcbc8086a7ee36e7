// What is secret by its name, such as a property `newPassword` or the `token` of a URL's query.
import { settings } from "../settings.js";

const USUAL =
  /* @__PURE__ */ "password passphrase secret token apiKey accessToken refreshToken clientSecret privateKey authorization cookie set-cookie".split(
    " ",
  );

let known: { given: string[]; names: string[] } | undefined;

const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");

/** Whether the key is or ends with a secret name, or has one among its other words. */
export function secrecyOf(key: string): "name" | "word" | undefined {
  const given = settings().secretNames ?? USUAL;
  const names = (known = known?.given === given ? known : { given, names: given.map(plain) }).names;
  const whole = plain(key);
  if (!names.some((name) => whole.includes(name))) return undefined;
  // Tokens are more often counted than kept.
  const isName = (it: string): boolean =>
    names.includes(it) || (it !== "tokens" && names.includes(it.replace(/s$/, "")));
  const words =
    key
      .slice(0, 200)
      .replace(/%5[BD]/gi, " ")
      .match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? [];
  const runs = words
    .flatMap((_, start) => [1, 2, 3].map((n) => plain(words.slice(start, start + n).join(""))))
    .filter(isName);
  return isName(whole) || runs.some((run) => whole.endsWith(run))
    ? "name"
    : runs.length > 0 || whole.endsWith("password")
      ? "word"
      : undefined;
}

/** Where the text has the password of a URL, or the value of a `name=value` or a `"name": "value"` with a secret name. */
export function* credentialsIn(text: string): Generator<[start: number, secret: string]> {
  for (const { 0: all, 1: secret = "", index } of text.matchAll(/:\/\/[^\s/:]*:([^\s/]+)@/g))
    yield [index + all.length - secret.length - 1, secret];
  for (const { 0: lead, 1: name, 2: key, index } of text.matchAll(/(?:^|[?&;#\s])([\w.[\]%-]+)=|"([\w.-]+)":\s*"/g)) {
    const value = name ? /^[^\s&;#]+/ : /^(?:[^"\\]|\\.)+/;
    const [secret] = (secrecyOf(name ?? key ?? "") && value.exec(text.slice(index + lead.length))) || [];
    if (secret) yield [index + lead.length, secret];
  }
}
