// The report's page. It has no script and loads nothing.
import type { AdviceEntry, Place } from "@weftwork/engine";
import type { Surveyed } from "@weftwork/survey";
import { count } from "../wording.js";
import { Html, markup } from "./html.js";
import { STYLE } from "./style.js";

export const GENERATOR = '<meta name="generator" content="weftwork report">';

export interface Report {
  advice: AdviceEntry[];
  advised: Surveyed[];
  /** How many were read. */
  files: number;
  messages: string[];
}

/** A class, or else a module. */
function aspectOf({ name, module }: AdviceEntry): string {
  return name.includes(".") ? name.slice(0, name.indexOf(".")) : module.replace(/^\.\//, "");
}

export function page(report: Report): string {
  const { advice, advised, files, messages } = report;
  const view = new View(report);
  const places = advised.reduce((sum, file) => sum + file.places.length, 0);
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
${new Html(GENERATOR)}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Weftwork report</title>
<style>${new Html(STYLE)}</style>
<h1>Weftwork report</h1>
<p class="quiet">${count(places, "advised join point")} in ${advised.length} of ${count(files, "file")}.</p>
${messages.length > 0 && markup`<h2>Errors and warnings</h2>${messages.map((message) => markup`<pre>${message}</pre>`)}`}
<h2 id="map">Files and aspects</h2>
${advised.length > 0 ? view.map() : markup`<p>No advice is woven. <code>weftwork check</code> says why.</p>`}
${advice.length > 0 && markup`<h2>Advice, outermost first</h2>${view.adviceTable()}`}
${advised.length > 0 && markup`<h2>Source</h2>${advised.map((file, n) => view.source(file, n))}`}
</html>
`.markup;
}

class View {
  private readonly aspects: string[];
  /** How many places each advice is woven at. */
  private readonly totals = new Map<number, number>();

  constructor(private readonly report: Report) {
    for (const { advice } of report.advised.flatMap(({ places }) => places.flatMap(({ matches }) => matches)))
      this.totals.set(advice, (this.totals.get(advice) ?? 0) + 1);
    this.aspects = [...new Set(report.advice.filter((_, id) => this.isShown(id)).map(aspectOf))];
  }

  private isShown(id: number): boolean {
    return this.totals.has(id) || !this.report.advice[id]?.optional;
  }

  /** The golden angle keeps neighbours apart. */
  private hue(aspect: string): string {
    return `--hue:${Math.round(210 + this.aspects.indexOf(aspect) * 137.5) % 360}`;
  }

  map(): Html {
    const { advice, advised } = this.report;
    const cell = ({ places }: Surveyed, file: number, aspect: string): Html => {
      const own = places.filter(({ matches }) =>
        matches.some((it) => aspectOf(advice[it.advice] as AdviceEntry) === aspect),
      );
      if (!own[0]) return markup`<td></td>`;
      return markup`<td class="count filled" style="${this.hue(aspect)}"><a href="#f${file}-${own[0].line}">${own.length}</a></td>`;
    };
    const head = this.aspects.map(
      (aspect) => markup`<th scope="col"><span class="chip" style="${this.hue(aspect)}">${aspect}</span></th>`,
    );
    const rows = advised.map(
      (file, n) =>
        markup`<tr><th scope="row"><a href="#f${n}">${file.path}</a></th>${this.aspects.map((it) => cell(file, n, it))}</tr>\n`,
    );
    return markup`<div class="wide"><table class="grid map"><tr><th scope="col">Advised join points</th>${head}</tr>\n${rows}</table></div>`;
  }

  adviceTable(): Html {
    const rows = this.report.advice.map((entry, id) => {
      const total = this.totals.get(id) ?? markup`<span class="bad">none</span>`;
      return (
        this.isShown(id) &&
        markup`<tr id="a${id}"><td>${this.chip(id)}</td><td><code>${entry.pointcut}</code></td><td class="count">${total}</td><td class="quiet">${entry.place}</td></tr>\n`
      );
    });
    return markup`<div class="wide"><table class="grid advice"><tr><th>Advice</th><th>Pointcut</th><th>Join points</th><th>Declared at</th></tr>\n${rows}</table></div>`;
  }

  source({ path, source, places }: Surveyed, file: number): Html {
    const byLine = new Map<number, Place[]>();
    for (const place of places) byLine.set(place.line, [...(byLine.get(place.line) ?? []), place]);
    const note = ({ joinPoint, matches }: Place): Html =>
      markup`<tr class="note"><th></th><td><code class="quiet">↳ ${joinPoint}</code>${matches.map((it) => this.chip(it.advice, it.residue))}</td></tr>`;
    const rows = source
      .trimEnd()
      .split(/\r\n?|\n/)
      .map((text, n) => {
        const here = byLine.get(n + 1);
        const start = here ? markup`<tr class="advised" id="f${file}-${n + 1}">` : markup`<tr>`;
        return markup`${start}<th>${n + 1}</th><td>${text}</td></tr>${here?.map(note)}\n`;
      });
    return markup`<section id="f${file}"><header><h3>${path}</h3><a href="#map">Map</a></header><table class="source">\n${rows}</table></section>\n`;
  }

  private chip(id: number, residue?: string | null): Html {
    const entry = this.report.advice[id] as AdviceEntry;
    return markup`<a class="chip" style="${this.hue(aspectOf(entry))}" href="#a${id}">${entry.when} <b>${entry.name}</b>${residue && `, if ${residue}`}</a>`;
  }
}
