// `weftwork diff`
import fs from "node:fs";
import { formatOf, projectFor, transform, weaveInPlace } from "@weftwork/transform";
import { diffArrays } from "diff";
import type { Command } from "./arguments.js";
import { sourceFile, whyLeftOut } from "./operands.js";
import { bold, dim, green, printable } from "./terminal.js";

/** Where the output is no terminal. */
const DEFAULT_WIDTH = 160;

interface Row {
  number?: number;
  source?: string;
  woven?: string;
  isSame: boolean;
}

export function diff({ operand, options, settings }: Command): void {
  const file = sourceFile(operand);
  const source = fs.readFileSync(file, "utf8");
  const project = projectFor(settings.config, { filename: file });
  const { output, warnings } = weaveInPlace({ project, filename: file, source, imports: {} });
  if (!output) {
    const why = whyLeftOut(project, file) ?? "No advice matches here: `weftwork explain FILE:LINE` says why.";
    return console.log(`${operand}: Weaving leaves this file as it is. ${why}`);
  }
  const job = { file, source, project, settings: { ...settings, sourceMaps: false } };
  const { code } = options.compiler ? transform({ ...job, format: formatOf(file, source) }) : output;
  // A compiler's plugin prints its own.
  for (const { message } of options.compiler ? [] : warnings) console.warn(`warning: ${message}`);
  print(operand, align(linesOf(source), linesOf(code)));
}

function linesOf(text: string): string[] {
  return text
    .trimEnd()
    .split(/\r\n?|\n/)
    .map((line) => printable(line.replaceAll("\t", "  ")));
}

/** A line that was only printed another way counts as the same. */
function align(source: string[], woven: string[]): Row[] {
  const gist = (line: string): string => line.replace(/\s|[;,]\s*$/g, "");
  const rows: Row[] = [];
  let [left, right, unpaired] = [0, 0, 0];
  for (const { added, removed, count } of diffArrays(source.map(gist), woven.map(gist))) {
    for (let n = 0; n < count; n++) {
      const beside = added && unpaired > 0 ? rows[rows.length - unpaired--] : undefined;
      if (beside) beside.woven = woven[right++];
      else if (added) rows.push({ woven: woven[right++], isSame: false });
      else
        rows.push({
          source: source[left++],
          number: left,
          woven: removed ? undefined : woven[right++],
          isSame: !removed,
        });
    }
    unpaired = removed ? count : 0;
  }
  return rows;
}

function print(name: string, rows: Row[]): void {
  const gutter = String(rows.findLast(({ number }) => number)?.number ?? 1).length;
  const room = Math.max((process.stdout.columns || DEFAULT_WIDTH) - gutter - 4, 40);
  const longest = rows.reduce((most, { source = "" }) => Math.max(most, source.length), name.length);
  const left = Math.min(longest, Math.floor(room * 0.45));
  const wrap = (text: string | undefined, width: number): string[] =>
    text?.match(new RegExp(`.{1,${width}}`, "gu")) ?? [""];

  const lines = [bold(`${" ".repeat(gutter)} ${name.padEnd(left)}   woven`)];
  for (const { number, source, woven, isSame } of rows) {
    const [before, after] = [wrap(source, left), wrap(woven, room - left)];
    const mark = isSame ? " " : source === undefined ? ">" : woven === undefined ? "<" : "|";
    for (let n = 0; n < Math.max(before.length, after.length); n++) {
      const right = `${mark} ${after[n] ?? ""}`.trimEnd();
      const own = `${dim(String((n === 0 && number) || "").padStart(gutter))} ${(before[n] ?? "").padEnd(left)}`;
      lines.push(`${own} ${isSame ? right : green(right)}`.trimEnd());
    }
  }
  console.log(lines.join("\n"));
}
