// `weftwork build` on large projects and large files, with the project index on.
import fs from "node:fs";
import path from "node:path";
import { cli, lowestOf, printTable, releasedCli, scratch, timeEdit } from "./harness.mjs";

const GIGABYTE = 1000;
const COMMON = {
  "weftwork.config.json": {
    aspects: [{ module: "./src/aspects.js", advice: [{ before: "execution(* Model+.*(..))", use: "observe" }] }],
  },
  "src/aspects.js": "export const observe = () => {};",
  "src/model.ts": "export class Model { id = 0; }",
  "peak.cjs":
    'process.on("exit", () => require("node:worker_threads").isMainThread && console.log(process.resourceUsage().maxRSS / 1000));',
};

/** @param {string} name @param {string} base */
function classText(name, base) {
  /** @param {number} n */
  const method = (n) => `  step${n}(items: number[], limit: number): number {
    const kept = items.filter((item) => item < limit + ${n});
    if (kept.length === 0) throw new RangeError("${name} has nothing to add");
    return kept.reduce((sum, item) => sum + item, this.id);
  }`;
  return `export class ${name} extends ${base} {\n${[0, 1, 2, 3].map(method).join("\n")}\n}\n`;
}

/**
 * In folders of 100. Each class extends one in another file, up to four deep.
 * @param {number} count
 */
function manyFiles(count) {
  /** @param {number} n */
  const entry = (n) => {
    const [base, from] = n % 4 === 0 ? ["Model", "../model"] : [`C${n - 1}`, `./c${n - 1}`];
    return [
      `src/area${Math.floor(n / 100)}/c${n}.ts`,
      `import { ${base} } from "${from}.js";\n${classText(`C${n}`, base)}`,
    ];
  };
  return scratch({ ...COMMON, ...Object.fromEntries(Array.from({ length: count }, (_, n) => entry(n))) });
}

/** @param {number} classes */
function oneFile(classes) {
  const text = Array.from({ length: classes }, (_, n) => classText(`C${n}`, "Model")).join("");
  return scratch({ ...COMMON, "src/big.ts": `import { Model } from "./model.js";\n${text}` });
}

/**
 * Gives the milliseconds and the peak megabytes of each.
 * @param {import("./harness.mjs").Scratch[]} projects
 * @param {string[]} command
 */
function timeBuilds(projects, command, rounds = 2) {
  const peaks = projects.map(() => 0);
  const measurements = projects.map((project, n) => () => {
    fs.rmSync(path.join(project.folder, "dist"), { recursive: true, force: true });
    const start = performance.now();
    const printed = project.node("--require", "./peak.cjs", ...command);
    peaks[n] = Math.max(peaks[n] ?? 0, Number(printed.trim().split("\n").at(-1)));
    return performance.now() - start;
  });
  return { times: lowestOf(measurements, rounds), peaks };
}

export async function benchScale() {
  const [many, one] = [
    [manyFiles(1000), manyFiles(10_000)],
    [oneFile(100), oneFile(1000)],
  ];
  const [times, peaks] = /** @type {import("./harness.mjs").Row[][]} */ ([[], []]);
  let latest;
  for (const compiler of ["babel", "swc"]) {
    const command = [cli, "build", "src", "--out-dir", "dist", "--compiler", compiler];
    const [files, size] = [timeBuilds(many, command), timeBuilds(one, command)];
    latest = files.times[1];
    const edit = many[1] && (await timeEdit(many[1], command, (n) => `src/area${n}/c${n * 100}.ts`, /^Built 4 files/));
    times?.push(
      [`${compiler}: 10,000 files, beside 1,000`, files.times[0], files.times[1], 11],
      [`${compiler}: a file of 22,000 lines, beside 2,200`, size.times[0], size.times[1], 11],
      [`${compiler}: one edit in 10,000 files, beside their first build`, files.times[1], edit, 0.02],
    );
    peaks?.push(
      [`${compiler}: 10,000 files`, GIGABYTE, files.peaks[1], 1],
      [`${compiler}: a file of 22,000 lines`, GIGABYTE, size.peaks[1], 1],
    );
  }
  const released = timeBuilds(many.slice(1), [releasedCli(), "build", "src", "--out-dir", "dist"], 1).times[0];
  times?.push(["10,000 files with the default compiler, beside the release", released, latest, 0.2]);
  printTable("`weftwork build`", "ms", times ?? []);
  printTable("Peak memory, beside 1 GB", "MB", peaks ?? []);
}
