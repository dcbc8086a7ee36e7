// Has Node weave what it imports and requires from now on.
import { register } from "node:module";
import { MessageChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import type { Watch } from "@weftwork/config";
import { projectFor, type Settings } from "@weftwork/transform";
import type { HookData } from "./import-hooks.js";
import { hookRequire } from "./require-hook.js";

/** `entry` is the program's first file. Its config holds for all, as the program may change its working directory. */
export function installHooks(given: Settings, entry: string | undefined): void {
  const watch = reporterForWatchMode();
  const settings = { ...given, config: projectFor(given.config, { filename: entry, watch }).file };
  const port = watch && portTo(watch);
  process.setSourceMapsEnabled(settings.sourceMaps);
  const data: HookData = { settings, port };
  register("./import-hooks.js", { parentURL: import.meta.url, data, transferList: port ? [port] : [] });
  hookRequire(settings, watch);
}

/** `node --watch` watches what its child says that it has loaded. */
function reporterForWatchMode(): Watch | undefined {
  if (!process.env.WATCH_REPORT_DEPENDENCIES || !process.send) return undefined;
  const reported = new Set<string>();
  return (file) => {
    if (!reported.has(file)) process.send?.({ "watch:require": [file] });
    reported.add(file);
  };
}

/** The thread of the import hooks cannot reach the parent process. */
function portTo(watch: Watch): MessagePort {
  const { port1: near, port2: far } = new MessageChannel();
  near.on("message", watch).unref();
  process.on("exit", () => {
    for (let next = receiveMessageOnPort(near); next; next = receiveMessageOnPort(near)) watch(next.message as string);
  });
  return far;
}
