// `node --import weftwork/register`
import fs from "node:fs";
import { WeftworkError } from "@weftwork/engine";
import { COMPILERS, DECORATORS, cacheSetting } from "@weftwork/transform";
import { PROGRAM_KEY } from "./children.js";
import { installHooks, needsNoHooks, startProgram } from "./install.js";
import { orExit } from "./on-load.js";
import type { Program } from "./program.js";

function choice<Value extends string>(variable: string, values: readonly Value[]): Value | undefined {
  const given = process.env[variable] || undefined;
  if (given === undefined || values.includes(given as Value)) return given as Value | undefined;
  throw WeftworkError.at(
    "invalid-option",
    variable,
    `"${given}" is not a choice.`,
    `Set it to ${values.join(" or ")}.`,
  );
}

function start(): void {
  const parent = new URL(import.meta.url).searchParams.get(PROGRAM_KEY);
  if (parent) return installHooks(JSON.parse(parent) as Program, true);
  const entry = process.argv[1];
  const settings = {
    config: process.env.WEFTWORK_CONFIG || undefined,
    compiler: choice("WEFTWORK_COMPILER", COMPILERS),
    decorators: choice("WEFTWORK_DECORATORS", DECORATORS),
    sourceMaps: true,
    cache: cacheSetting(),
  };
  // The program may have imported this module itself.
  const isPreloaded = /weftwork(\/|.dist.)register/.test([...process.execArgv, process.env.NODE_OPTIONS].join());
  startProgram(settings, entry && fs.existsSync(entry) ? fs.realpathSync(entry) : undefined, isPreloaded);
}

if (!needsNoHooks()) orExit(start);
