#!/usr/bin/env node
// The `weftwork` command.
import { createRequire } from "node:module";
import { WeftworkError } from "@weftwork/engine";
import { UsageError, readArguments, type Command } from "./arguments.js";
import type { CommandName } from "./commands.js";
import { asJson } from "./diagnostics.js";
import { help } from "./help.js";
import { printJson } from "./terminal.js";

/** Only what a command needs is loaded. */
const LOADERS: Record<CommandName, () => Promise<(command: Command) => void | Promise<void>>> = {
  init: async () => (await import("./init/index.js")).init,
  check: async () => (await import("./check.js")).check,
  verify: async () => (await import("./verify/index.js")).verify,
  match: async () => (await import("./match.js")).match,
  explain: async () => (await import("./explain.js")).explain,
  diff: async () => (await import("./diff.js")).diff,
  report: async () => (await import("./report/index.js")).report,
  run: async () => (await import("./run.js")).run,
  build: async () => (await import("./build/index.js")).build,
  tsc: async () => (await import("./tsc.js")).tsc,
  compile: async () => (await import("./compile.js")).compile,
};

/** These write no source and end soon, so they may see the disk as it was when they first looked. */
const READERS: CommandName[] = ["check", "verify", "match", "explain", "diff", "report"];

/** Whether the command was given `--json`. Among the arguments of a program, or of tsc, that is not ours. */
let printsJson = false;

async function main(): Promise<void> {
  const command = readArguments(process.argv.slice(2));
  if (command.name === "help") return console.log(help(command.topic));
  if (command.name === "version")
    return console.log((createRequire(import.meta.url)("weftwork/package.json") as { version: string }).version);
  printsJson = command.options.json === true;
  const start = await LOADERS[command.name]();
  if (!READERS.includes(command.name)) return start(command);
  const { Snapshot } = await import("@weftwork/files");
  return new Snapshot().during(() => start(command));
}

main().catch((error: unknown) => {
  // Anything else is a fault of ours, or of the program that was run, and Node reports it best.
  if (!(error instanceof UsageError || error instanceof WeftworkError)) throw error;
  if (error instanceof WeftworkError && printsJson)
    printJson({ ok: false, diagnostics: error.diagnostics.map(asJson) });
  const hint = error instanceof UsageError && ["\n  See weftwork", error.command, "--help."].filter(Boolean).join(" ");
  console.error(error.message + (hint || ""));
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
