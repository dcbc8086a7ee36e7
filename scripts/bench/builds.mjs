// Build time on rxjs's sources, beside each compiler alone.
import fs from "node:fs";
import path from "node:path";
import { root } from "../root.mjs";
import { inProject, lowestOf, printTable } from "./harness.mjs";

const CASES = {
  "nothing matches": "execution(* NoSuchClass.*(..))",
  "every function advised": "execution(* *(..)) || execution(new(..))",
};

export function benchBuilds() {
  const rows = inProject({ "aspects.js": "export const observe = () => {};" }, (node, folder) => {
    fs.cpSync(path.join(root, "node_modules/rxjs/src"), path.join(folder, "src"), { recursive: true });
    /** @param {string} compiler @param {string} [pointcut] */
    const time = (compiler, pointcut) => {
      const config = { aspects: [{ module: "./aspects.js", advice: [{ before: pointcut, use: "observe" }] }] };
      fs.writeFileSync(path.join(folder, "weftwork.config.json"), JSON.stringify(config));
      return Number(node(path.join(import.meta.dirname, "time-build.mjs"), compiler, ...(pointcut ? ["weave"] : [])));
    };
    return ["babel", "swc"].flatMap((compiler) => {
      const [alone, ...woven] = lowestOf(
        [undefined, ...Object.values(CASES)].map((pointcut) => () => time(compiler, pointcut)),
      );
      return Object.keys(CASES).map(
        (name, n) => /** @type {[string, number, number]} */ ([`${compiler}, ${name}`, alone, woven[n]]),
      );
    });
  });
  printTable("Building rxjs, beside the compiler alone", "ms", rows);
}
