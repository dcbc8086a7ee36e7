// What `"types": "checker"` adds to `weftwork build` of rxjs's sources, beside `tsc --noEmit`.
import fs from "node:fs";
import path from "node:path";
import { root } from "../root.mjs";
import { cli, lowestOf, printTable, timeEdit } from "./harness.mjs";
import { rxjsProject } from "./hosts.mjs";

/** It asks for the receiver of every call and every write. */
const POINTCUT = "call(* Subscription+.*(..)) || set(* Subscription+.*)";
const BUILD = [cli, "build", "src", "--out-dir", "dist"];
const EDITED = { leaf: "src/internal/operators/pluck.ts", base: "src/internal/Subscription.ts" };

export async function benchChecker() {
  const project = rxjsProject();
  const typescript = path.join(root, "node_modules/typescript");
  fs.symlinkSync(typescript, path.join(project.folder, "node_modules/typescript"), "junction");
  fs.rmSync(path.join(project.folder, "src/Rx.global.js"));
  const compilerOptions = { strict: true, target: "es2022", module: "esnext", moduleResolution: "bundler", types: [] };
  project.write({ "tsconfig.json": { compilerOptions: { ...compilerOptions, skipLibCheck: true }, include: ["src"] } });

  /** @param {string} types */
  const choose = (types) => {
    const aspects = [{ module: "./aspects.js", advice: [{ before: POINTCUT, use: "observe" }] }];
    project.write({ "weftwork.config.json": { include: ["src/**"], types, aspects } });
  };
  /** @param {() => unknown} work */
  const timed = (work) => () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  };
  const check = () => {
    try {
      project.node(path.join(typescript, "bin/tsc"), "--noEmit");
    } catch (error) {
      // rxjs was written for an older TypeScript, so the whole check runs and finds a few errors.
      if (!/^src\/.*error TS/.test(String(Object(error).stdout))) throw error;
    }
  };
  const builds = ["written", "checker"].map((types) => timed(() => (choose(types), project.node(...BUILD))));
  const [tsc = NaN, written = NaN, checked = NaN] = lowestOf([timed(check), ...builds]);

  /** @type {import("./harness.mjs").Row[]} */
  const rows = [["a whole build", tsc, checked - written, 1.3]];
  for (const [name, file] of Object.entries(EDITED)) {
    /** @param {string} types */
    const edit = (types) => (choose(types), timeEdit(project, BUILD, () => file, /^Built/));
    rows.push([`an edit of a ${name} file`, tsc, (await edit("checker")) - (await edit("written")), 0.13]);
  }
  printTable("What the checker adds, beside `tsc --noEmit`", "ms", rows);
}
