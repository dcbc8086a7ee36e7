// `weftwork run`. The program runs in this process, so its signals, input and exit code need no passing on.
import fs from "node:fs";
import Module, { register } from "node:module";
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import type { RunCommand } from "./arguments.js";
import { projectFor } from "./project.js";
import { hookRequire } from "./require-hook.js";

export function run({ file, args, settings }: RunCommand): void {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile())
    throw WeftworkError.at(file, "There is no such file.", "Name the file that starts your program.");
  const entry = fs.realpathSync(path.resolve(file));
  // The program may change its working directory, so the config is settled now.
  const data = { ...settings, config: projectFor(settings.config, entry).file };

  process.setSourceMapsEnabled(settings.sourceMaps);
  process.argv = [process.execPath, entry, ...args];
  register("./import-hooks.js", { parentURL: import.meta.url, data });
  hookRequire(data);
  // Outside this promise, so that what the program throws is Node's to report.
  setImmediate(() => Module.runMain());
}
