// HTML in which all that is put into a template is text, unless it came from a template itself.

export class Html {
  constructor(readonly markup: string) {}
}

type Part = Html | string | number | false | null | undefined | Part[];

function markupOf(part: Part): string {
  if (part instanceof Html) return part.markup;
  if (Array.isArray(part)) return part.map(markupOf).join("");
  return part || part === 0 ? String(part).replace(/[&<>"'\0]/g, (character) => `&#${character.charCodeAt(0)};`) : "";
}

/** Not named `html`, as formatters would then add spaces to it. */
export function markup(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.map((string, n) => string + markupOf(parts[n])).join(""));
}
