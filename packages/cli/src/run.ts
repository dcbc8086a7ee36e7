// `weftwork run`. The program runs in this process, so its signals, input and exit code need no passing on.
import Module from "node:module";
import { requirePart, startProgram } from "@weftwork/hosts/node";
import type { Command } from "./arguments.js";
import { existingFile } from "./operands.js";

export function run({ operand, args, settings }: Command): void {
  const entry = existingFile(operand, "Name the file that starts your program.");
  requirePart("Module.runMain", Reflect.get(Module, "runMain"));
  process.argv = [process.execPath, entry, ...args];
  startProgram(settings, entry, false);
  // Outside this promise, so that what the program throws is Node's to report.
  setImmediate(() => Module.runMain());
}
