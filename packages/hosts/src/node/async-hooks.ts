// Starts the hooks of `import-hooks.ts` with `module.register`.
import Module from "node:module";
import { MessageChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import type { Watch } from "@weftwork/modules";
import type { HookData } from "./import-hooks.js";
import type { Program } from "./program.js";

export function registerAsyncHooks(program: Program, watch: Watch | undefined): void {
  const port = watch && portTo(watch);
  const data: HookData = { program, port };
  Module.register("./import-hooks.js", { parentURL: import.meta.url, data, transferList: port ? [port] : [] });
}

/** The thread of the hooks cannot reach the parent process. */
function portTo(watch: Watch): MessagePort {
  const { port1: near, port2: far } = new MessageChannel();
  near.on("message", watch).unref();
  process.on("exit", () => {
    for (let next = receiveMessageOnPort(near); next; next = receiveMessageOnPort(near)) watch(next.message as string);
  });
  return far;
}
