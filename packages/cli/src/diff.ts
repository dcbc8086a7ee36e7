// `weftwork diff`
import fs from "node:fs";
import { isComponent } from "@weftwork/files";
import { commandDriver } from "@weftwork/project";
import { whyLeftOut } from "@weftwork/survey";
import { formatOf, transform } from "@weftwork/transform";
import { diffArrays } from "diff";
import type { Command } from "./arguments.js";
import { sourceFile } from "./operands.js";
import { bold, dim, green, printable, warnWith } from "./terminal.js";

/** Where the output is no terminal. */
const DEFAULT_WIDTH = 160;

interface Line {
  number: number;
  text: string;
}

interface Row {
  number?: number;
  source?: string;
  woven?: string;
  isSame: boolean;
}

export function diff({ operand, options, settings }: Command): void {
  const file = sourceFile(operand);
  const source = fs.readFileSync(file, "utf8");
  const driver = commandDriver(settings.config);
  const project = driver.project(file);
  const host = { warn: warnWith, sourceMap: false, isAsWritten: true, skipsTypes: true };
  const output = driver.weave(file, source, host)?.output;
  if (!output) {
    const why = whyLeftOut(project, file) ?? "no advice matches, and `weftwork explain FILE:LINE` says why";
    return console.log(`${operand}: Weaving leaves this file as it is: ${why}.`);
  }
  const job = { filename: file, source, project, settings: { ...settings, sourceMaps: false } };
  const { code } =
    options.compiler && !isComponent(file) ? transform({ ...job, format: formatOf(file, source) }).output : output;
  print(operand, align(linesOf(source), linesOf(code)));
}

/** Blank lines are left out, as printers keep few of them. */
function linesOf(code: string): Line[] {
  const lines = code
    .split(/\r\n?|\n/)
    .map((line, n) => ({ number: n + 1, text: printable(line.replaceAll("\t", "  ")) }));
  return lines.filter(({ text }) => text.trim() !== "");
}

/** A line that was only printed another way counts as the same. A closing bracket is known by its indent. */
function gist(line: string): string {
  return (/^\W*$/.test(line) ? line : line.replace(/\s/g, "")).replace(/[;,]?\s*$/, "");
}

function align(source: Line[], woven: Line[]): Row[] {
  const rows: Row[] = [];
  let [left, right, unpaired] = [0, 0, 0];
  const gists = (lines: Line[]): string[] => lines.map(({ text }) => gist(text));
  for (const { added, removed, count } of diffArrays(gists(source), gists(woven))) {
    for (let n = 0; n < count; n++) {
      const beside = added && unpaired > 0 ? rows[rows.length - unpaired--] : undefined;
      const after = removed ? undefined : woven[right++]?.text;
      const before = added ? undefined : source[left++];
      if (beside) beside.woven = after;
      else rows.push({ number: before?.number, source: before?.text, woven: after, isSame: !added && !removed });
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
