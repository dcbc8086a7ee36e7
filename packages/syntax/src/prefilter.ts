// Reads text to spare a parse. Comments and strings can add to what it finds, so only a "no" is certain.

/** In a pattern: the space and the comments between two tokens. */
export const GAP = String.raw`(?:\s|//.*[\r\n]|/\*[^*]*\*+(?:[^/*][^*]*\*+)*/)*`;

const WORD = String.raw`[\p{ID_Continue}$]+`;

/** Whether the text may have these tokens in a row. Each is a pattern, such as `class|interface`. */
export function mayHave(text: string, ...tokens: string[]): boolean {
  const row = tokens.map((token) => `(?:${token.replaceAll("$", "\\$")})`).join(GAP);
  return new RegExp(String.raw`(?<![\w$])${row}(?![\w$])`).test(text);
}

const QUOTED = String.raw`(["'\x60])(.*?)\1`;
/** `require` may be in parentheses, or cast. */
const SPECIFIER = new RegExp(
  String.raw`\b(?:from|import|require(?=(?:${GAP}[\w)!?.<>]){0,40}${GAP}\()(?:${GAP}[\w)!?.<>])*)(?=(?:${GAP}\()*${GAP}${QUOTED})`,
  "g",
);

/** Rules out all that the text could import, require or pass on, but for these specifiers. */
export function possibleSpecifiers(source: string): string[] {
  return Array.from(withoutEscapes(source).matchAll(SPECIFIER), (match) => (match[2] ?? "").replace(/\\(.)/g, "$1"));
}

const DECLARATION = String.raw`(?:(?:declare|abstract|async)\s+)*(?:class|function|interface|enum|type)\s+(${WORD})`;
const EXPORT = new RegExp(String.raw`(?<![\w$])export(?:\s+${DECLARATION}|s?(?![\w$]))`, "gu");

/** Rules out all exports but these. Gives nothing where one is not a plain declaration, as only a parse can tell then. */
export function possibleExports(source: string): string[] | undefined {
  const names = Array.from(withoutEscapes(source).matchAll(EXPORT), (match) => match[1]);
  return names.every((name) => name !== undefined) ? names : undefined;
}

const PASSING_ON = new RegExp(
  String.raw`(?<![\w$])export(?:s(?![\w$])|${GAP}(?:type${GAP})?[{*=]|${GAP}(?:import\b|default\b(?!\s+(?:class|function)\b)))`,
);

/** Whether the module may export something that it imports, as it is. */
export function mayPassOn(source: string): boolean {
  return PASSING_ON.test(withoutEscapes(source));
}

/** Rules out all members of the `objects` but these, by object. The text may take them out by a dot, a key or a pattern. */
export function possibleMembers(source: string, objects: string[]): Map<string, Set<string>> {
  const members = new Map(objects.map((name) => [name, new Set<string>()]));
  if (objects.length === 0) return members;
  const text = withoutEscapes(source);
  const object = `(${objects.join("|").replaceAll("$", "\\$")})`;
  // A lookahead takes no text, so a match that starts in a comment hides none that follows it.
  const closing = String.raw`(?:(?:as|satisfies)\b[^;\n]{0,200}?\)${GAP})?(?:[)!]${GAP})*`;
  const key = String.raw`\??\.${GAP}(${WORD})|(?:\?\.${GAP})?\[${GAP}(["'\x60])(.*?)\3`;
  const access = new RegExp(String.raw`(?<![\w$])${object}(?=${GAP}${closing}(?:${key}))`, "gu");
  for (const { 1: name = "", 2: word, 4: quoted = "" } of text.matchAll(access)) members.get(name)?.add(word ?? quoted);

  const starts = [...text.matchAll(new RegExp(String.raw`\b(?:const|let|var)${GAP}\{`, "g"))].map(({ index }) => index);
  const ends = String.raw`\}(?=${GAP}=${GAP}${object}(?![\w$]))`;
  for (const { index: end, 1: name = "" } of text.matchAll(new RegExp(ends, "g"))) {
    const declared = starts.findLast((start) => start < end) ?? end;
    const pattern = text.slice(Math.min(declared, text.lastIndexOf("{", end)), end);
    for (const [word] of pattern.matchAll(new RegExp(WORD, "gu"))) members.get(name)?.add(word);
  }
  return members;
}

/** A name may be spelled as `\u0061sk`. */
function withoutEscapes(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(/\\(?:u\{([\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2}))/gi, (_, braced, long, short) =>
    String.fromCodePoint(parseInt(String(braced ?? long ?? short), 16)),
  );
}
