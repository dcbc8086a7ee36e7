// What is secret by its form, mostly inside a text.
import { ownValue } from "../objects.js";
import { secretNames } from "./names.js";

export type Match = [start: number, secret: string];

/** Each kind of credential has one of these in it, and most texts have none. */
const HINT = /=|:\/\/|":|e(?:y[AIJ]|w[0ko])|Bearer /;

export function mayHoldCredential(text: string): boolean {
  return HINT.test(text);
}

export function* credentialsIn(text: string): Generator<Match> {
  yield* urlPasswordsIn(text);
  yield* namedValuesIn(text);
  yield* signedTokensIn(text);
  yield* bearerTokensIn(text);
}

function* urlPasswordsIn(text: string): Generator<Match> {
  for (const match of text.matchAll(/:\/\/[^\s/:]*:([^\s/]+)@/g)) {
    const [whole, password = ""] = match;
    yield [match.index + whole.length - password.length - 1, password];
  }
}

/** The value of a `name=value` or a `"name": "value"` with a secret name. */
function* namedValuesIn(text: string): Generator<Match> {
  for (const match of text.matchAll(/(?:^|[?&;#\s])([\w.[\]%-]+)=|"([\w.-]+)":\s*"/g)) {
    const [lead, queryName, jsonName = ""] = match;
    if (secretNames().classify(queryName ?? jsonName) === "none") continue;
    const start = match.index + lead.length;
    const value = (queryName ? /^[^\s&;#]+/ : /^(?:[^"\\]|\\.)+/).exec(text.slice(start));
    if (value) yield [start, value[0]];
  }
}

/** Its length and a digit tell a token from the next word of a sentence, as in "Bearer authentication failed". */
function* bearerTokensIn(text: string): Generator<Match> {
  for (const match of text.matchAll(/\bBearer ([\w.~+/|-]{8,}=*)/g)) {
    const [whole, token = ""] = match;
    if (/\d/.test(token)) yield [match.index + whole.length - token.length, token];
  }
}

/** How `{` starts in base64, before a quote or white space. */
const HEADER_START = /e(?:y[AIJ]|w[0ko])(?=[\w-]{5})/g;
/** Three parts for a JWS and five for a JWE. Some may be empty or padded, and a text may be cut off after the second. */
const PARTS = /^[\w=-]+\.(?=[\w.-])[\w=-]*(?:\.[\w=-]*(?:\.[\w=-]+){0,2})?/;

/** A JWT, JWS or JWE in its compact form. It may start in the middle of a word, as after `%20`. */
function* signedTokensIn(text: string): Generator<Match> {
  let end = 0;
  for (const { index } of text.matchAll(HEADER_START)) {
    if (index < end) continue;
    const rest = text.slice(index);
    const token = startsWithJson(rest) && PARTS.exec(rest);
    if (!token) continue;
    end = index + token[0].length;
    yield [index, token[0]];
  }
}

/** Under this key, a JWS or JWE in its JSON form has its header. */
export const HEADER_KEY = "protected";

export function isSignedObject(value: object): boolean {
  const header = ownValue(value, HEADER_KEY);
  return typeof header === "string" && startsWithJson(header);
}

/** Tells a token's header from a name such as `surveyJsonParser.test.js`. */
function startsWithJson(text: string): boolean {
  // `atob` refuses a single character after the last group of four.
  const [head = ""] = /^(?:[\w-]{4}){1,16}/.exec(text) ?? [];
  const decoded = atob(head.replaceAll("-", "+").replaceAll("_", "/"));
  return /^\{\s*"[ -~]+?"\s*:/.test(decoded);
}
