// Scratch projects for the benchmarks, and their tables.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { root } from "../root.mjs";

const RELEASE = "fd33d33";

export const cli = path.join(root, "dist/cli.js");
const peers = path.join(import.meta.dirname, "peers");
const folders = /** @type {string[]} */ ([]);
process.on(
  "exit",
  () => process.env.KEEP || folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })),
);

/** @typedef {{ folder: string, write(files: Record<string, string | object>): void, node(...args: string[]): string }} Scratch */

/**
 * A folder that has these files, and `weftwork` installed. It is removed at the end.
 * @param {Record<string, string | object>} files
 * @returns {Scratch}
 */
export function scratch(files) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "weftwork-bench-")));
  folders.push(folder);
  /** @type {Scratch["write"]} */
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
    }
  };
  write({ "package.json": { type: "module" }, ...files });
  install(path.join(folder, "node_modules/weftwork"));
  // Loading certificates would add as much to the baseline as to the case, and so flatter each ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: "" };
  const options = /** @type {const} */ ({ cwd: folder, env, encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" });
  return { folder, write, node: (...args) => execFileSync(process.execPath, args, options) };
}

/**
 * Copies the package as npm would. Behind a link, a build would take its files for the project's own.
 * @param {string} folder
 */
function install(folder) {
  for (const name of ["package.json", "dist", "swc", "packages/engine/engine.wasm"])
    fs.cpSync(path.join(root, name), path.join(folder, name), { recursive: true });
  fs.symlinkSync(path.join(root, "node_modules"), path.join(folder, "node_modules"), "junction");
}

/**
 * The folder of a package that the benchmarks compare with. They are installed on first use.
 * @param {string} name
 * @returns {string}
 */
export function peer(name) {
  const folder = path.join(peers, "node_modules", name);
  if (!fs.existsSync(folder))
    execFileSync("npm", ["ci", "--prefix", peers], { stdio: "ignore", shell: process.platform === "win32" });
  return folder;
}

/** The command of the last release, which is built from the repository's history on first use. */
export function releasedCli() {
  const folder = path.join(os.tmpdir(), `weftwork-bench-release-${RELEASE}`);
  const file = path.join(folder, "dist/cli.js");
  if (!fs.existsSync(file)) {
    fs.mkdirSync(folder, { recursive: true });
    const input = execFileSync("git", ["archive", RELEASE], { cwd: root, maxBuffer: 1 << 28 });
    execFileSync("tar", ["-x"], { cwd: folder, input });
    execFileSync("npm", ["ci"], { cwd: folder, stdio: "ignore", shell: process.platform === "win32" });
  }
  return file;
}

/**
 * Takes the measurements in turn, several times over, and gives the lowest of each. A busy spell then spoils no ratio.
 * @param {(() => number)[]} measurements
 * @param {number} [times]
 * @returns {number[]}
 */
export function lowestOf(measurements, times = 5) {
  const rounds = Array.from({ length: times }, () => measurements.map((measure) => measure()));
  return measurements.map((_, n) => Math.min(...rounds.map((round) => round[n] ?? Infinity)));
}

/**
 * From saving a file until `weftwork build --watch` has built all that it affects. The middle of five.
 * @param {Scratch} project
 * @param {string[]} command
 * @param {(round: number) => string} fileFor
 * @param {RegExp} expected What the watcher must report.
 */
export async function timeEdit(project, command, fileFor, expected) {
  const child = spawn(process.execPath, [...command, "--watch"], {
    cwd: project.folder,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const built = async () => String((await once(child.stdout, "data", { signal: AbortSignal.timeout(240_000) }))[0]);
  try {
    await built();
    const times = [];
    for (let n = 0; n < 5; n++) {
      // The watcher takes two changes of one file in quick succession for one.
      await setTimeout(200);
      const start = performance.now();
      fs.appendFileSync(path.join(project.folder, fileFor(n)), "// edited\n");
      const report = await built();
      if (!expected.test(report)) throw new Error(`The watcher built other files: ${report}`);
      times.push(performance.now() - start);
    }
    return times.sort((a, b) => a - b)[2] ?? NaN;
  } finally {
    child.kill();
  }
}

/** @typedef {[name: string, baseline: number | undefined, value: number | undefined, target?: number]} Row */

/**
 * Prints Markdown. A target is the highest ratio that meets it.
 * @param {string} title
 * @param {string} unit
 * @param {Row[]} rows
 */
export function printTable(title, unit, rows) {
  /** @param {number} value */
  const figure = (value) => `${value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 1 : 0 })} ${unit}`;
  /** @param {number} ratio */
  const times = (ratio) =>
    `${ratio.toLocaleString("en", { maximumFractionDigits: ratio < 0.1 ? 3 : ratio < 10 ? 2 : ratio < 20 ? 1 : 0 })}×`;
  console.log(`\n| ${title} | Baseline | Measured | Ratio | Target |\n| --- | --- | --- | --- | --- |`);
  for (const [name, baseline = NaN, value = NaN, target] of rows) {
    const verdict =
      target === undefined ? "" : `${times(target)}, ${value / baseline <= target ? "met" : "**missed**"} `;
    console.log(`| ${name} | ${figure(baseline)} | ${figure(value)} | ${times(value / baseline)} | ${verdict}|`);
  }
}
