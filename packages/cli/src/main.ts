#!/usr/bin/env node
// The `weftwork` command.
import { createRequire } from "node:module";
import { WeftworkError } from "@weftwork/engine";
import { HELP, UsageError, readArguments } from "./arguments.js";

async function main(): Promise<void> {
  const command = readArguments(process.argv.slice(2));
  switch (command.name) {
    case "help":
      return console.log(HELP);
    case "version":
      return console.log((createRequire(import.meta.url)("weftwork/package.json") as { version: string }).version);
    case "run":
      return (await import("./run.js")).run(command);
    case "build":
      return (await import("./build.js")).build(command);
    case "compile":
      return (await import("./compile.js")).compile(command);
  }
}

main().catch((error: unknown) => {
  // Anything else is a fault of ours, or of the program that was run, and Node reports it best.
  if (!(error instanceof UsageError || error instanceof WeftworkError)) throw error;
  console.error(error instanceof UsageError ? `${error.message}\n  See weftwork --help.` : error.message);
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
