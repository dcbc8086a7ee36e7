// Tells which advice a running program has not got. Each thread that weaves tells the main one what it has loaded.
import fs from "node:fs";
import { BroadcastChannel, isMainThread, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import { WeftworkError, isError, type Diagnostic, type Effects } from "@weftwork/engine";
import { driverOf, type Program } from "./program.js";

type Loaded = [file: string, effects: Effects];

/** A server never ends by itself. By then it has started. */
export const STARTED_MILLISECONDS = 2000;

let channel: BroadcastChannel | undefined;

function open(): BroadcastChannel {
  channel ??= new BroadcastChannel("weftwork");
  channel.unref();
  return channel;
}

/** The main thread's driver knows already what it has woven itself. */
export function noteLoaded(...entry: Loaded): void {
  if (!isMainThread) open().postMessage(entry);
}

/** What another thread gives to `console` is lost if the program ends at once. */
export function sayWarning(message: string): void {
  fs.writeSync(2, `warning: ${message}\n`);
}

/** Gives the warnings and throws the errors. */
export function say(diagnostics: Diagnostic[]): void {
  for (const { message } of diagnostics.filter((it) => !isError(it))) sayWarning(message);
  if (diagnostics.some(isError)) throw WeftworkError.of(diagnostics.filter(isError));
}

export function reportWhenDone(program: Program): void {
  const all: Loaded[] = [];
  const port = open() as unknown as MessagePort;
  open().onmessage = (event) => all.push((event as { data: Loaded }).data);
  const report = (isWhole: boolean): void => {
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
      all.push(next.message as Loaded);
    try {
      const driver = driverOf(program);
      driver.during(() => {
        for (const [file, effects] of all.splice(0)) driver.hasWoven(file, effects);
        say(driver.verdict({ isWhole, skipsConfig: true }).filter((it) => !isError(it)));
      });
    } catch (error) {
      // The config may have been edited or removed since the start. That is no reason to disturb the program.
      if (!(error instanceof WeftworkError)) throw error;
    }
  };
  setTimeout(() => report(false), STARTED_MILLISECONDS).unref();
  // A test file or a forked process loads only a part of the program, and so does one that fails.
  const isPart =
    process.env.NODE_TEST_CONTEXT !== undefined || (process.send && !process.env.WATCH_REPORT_DEPENDENCIES);
  process.on("exit", (code) => code === 0 && report(!isPart));
}
