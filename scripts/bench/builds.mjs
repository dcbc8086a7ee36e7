// Build time on rxjs's sources, beside each compiler alone.
import fs from "node:fs";
import path from "node:path";
import { root } from "../root.mjs";
import { inProject, printTable } from "./harness.mjs";

const CASES = {
  "nothing matches": "execution(* NoSuchClass.*(..))",
  "every function advised": "execution(* *(..)) || execution(new(..))",
};

export function benchBuilds() {
  const rows = inProject({ "aspects.js": "export const observe = () => {};" }, (node, folder) => {
    fs.cpSync(path.join(root, "node_modules/rxjs/src"), path.join(folder, "src"), { recursive: true });
    /** @param {...string} args */
    const time = (...args) => Number(node(path.join(import.meta.dirname, "time-build.mjs"), ...args));
    return ["babel", "swc"].flatMap((compiler) => {
      const alone = time(compiler);
      return Object.entries(CASES).map(([name, pointcut]) => {
        const config = { aspects: [{ module: "./aspects.js", advice: [{ before: pointcut, use: "observe" }] }] };
        fs.writeFileSync(path.join(folder, "weftwork.config.json"), JSON.stringify(config));
        return /** @type {[string, number, number]} */ ([`${compiler}, ${name}`, alone, time(compiler, "weave")]);
      });
    });
  });
  printTable("Building rxjs, beside the compiler alone", "ms", rows);
}
