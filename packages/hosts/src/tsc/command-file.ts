// Before 5.5, TypeScript's command line is not in its API, but only in lib/tsc.js. That is a script with its own copy of the
// compiler, which exports nothing and starts at once. This runs it with that start disarmed, and takes its functions.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import type Ts from "typescript";

/** The two copies number their nodes and symbols apart, so all that meets a program of the command must be the command's. */
export const COMMAND_FUNCTIONS = [
  "createCompilerHost",
  "createProgram",
  "createSourceFile",
  "forEachChild",
  "getOutputPathsFor",
  "sourceFileMayBeEmitted",
];

/** A part that the script lacks is undefined. */
export function partsOfCommandFile(ts: typeof Ts): object {
  const file = path.resolve(ts.sys.getExecutingFilePath(), "../tsc.js");
  if (!fs.existsSync(file)) return {};
  const parts = [...COMMAND_FUNCTIONS, "sys"].map(
    (name) => `${name}: typeof ${name} === "undefined" ? undefined : ${name}`,
  );
  // A function declaration is hoisted, so it can be replaced before the script's first statement. No line moves.
  const body = [
    '"use strict";',
    'if (typeof executeCommandLine !== "function") return {};',
    "const weftworkStart = executeCommandLine;",
    "executeCommandLine = () => {};",
    `${fs.readFileSync(file, "utf8")}\n`,
    `return { executeCommandLine: weftworkStart, ${parts.join(", ")} };`,
  ].join(" ");
  const run = vm.compileFunction(body, ["module", "require", "__filename", "__dirname"], { filename: file });
  return run({}, createRequire(file), file, path.dirname(file)) as object;
}
