// Scratch projects for the benchmarks, and their tables.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { root } from "../root.mjs";

/**
 * Runs `use` in a folder that has these files, and `weftwork` installed.
 * @template Result
 * @param {Record<string, string>} files
 * @param {(node: (...args: string[]) => string, folder: string) => Result} use
 * @returns {Result}
 */
export function inProject(files, use) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "weftwork-bench-")));
  try {
    for (const [name, text] of Object.entries({ "package.json": '{ "type": "module" }', ...files })) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), text);
    }
    fs.mkdirSync(path.join(folder, "node_modules"), { recursive: true });
    fs.symlinkSync(root, path.join(folder, "node_modules/weftwork"), "junction");
    return use(
      (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 }),
      folder,
    );
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Takes the measurements in turn, several times over, and gives the lowest of each. A busy spell then spoils no ratio.
 * @param {(() => number)[]} measurements
 * @returns {number[]}
 */
export function lowestOf(measurements) {
  const rounds = Array.from({ length: 3 }, () => measurements.map((measure) => measure()));
  return measurements.map((_, n) => Math.min(...rounds.map((round) => round[n] ?? Infinity)));
}

/**
 * @param {string} title
 * @param {string} unit
 * @param {[name: string, baseline: number, woven: number][]} rows
 */
export function printTable(title, unit, rows) {
  /** @param {string} name @param {...string} cells */
  const line = (name, ...cells) => console.log(name.padEnd(58) + cells.map((cell) => cell.padStart(12)).join(""));
  console.log();
  line(title, "baseline", "woven", "ratio");
  for (const [name, baseline, woven] of rows) {
    const shown = [baseline, woven].map((value) => `${value.toFixed(value < 100 ? 1 : 0)} ${unit}`);
    line(`  ${name}`, ...shown, `${(woven / baseline).toFixed(2)}x`);
  }
}
