// Tells which advice a running program has not got. Each thread that weaves tells the main one what it has loaded.
import fs from "node:fs";
import { BroadcastChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import type { Project } from "@weftwork/config";
import { WeftworkError, isError, type Diagnostic, type Effects } from "@weftwork/engine";
import { Snapshot } from "@weftwork/files";
import { Tally, judge } from "@weftwork/survey";
import { projectOf, type Program } from "./program.js";

type Loaded = [file: string, effects: Effects];

/** A server never ends by itself. By then it has started. */
export const STARTED_MILLISECONDS = 2000;

let channel: BroadcastChannel | undefined;
/** Only the main thread has this. */
let loaded: Loaded[] | undefined;

function open(): BroadcastChannel {
  channel ??= new BroadcastChannel("weftwork");
  channel.unref();
  return channel;
}

export function noteLoaded(...entry: Loaded): void {
  if (loaded) loaded.push(entry);
  else open().postMessage(entry);
}

/** Gives the warnings and throws the errors. What another thread gives to `console` is lost if the program ends at once. */
export function say(diagnostics: Diagnostic[]): void {
  for (const { message } of diagnostics.filter((it) => !isError(it))) fs.writeSync(2, `warning: ${message}\n`);
  if (diagnostics.some(isError)) throw WeftworkError.of(diagnostics.filter(isError));
}

/** What must be said of a config before any code that it governs runs. */
export function beforeRunning(project: Project): Diagnostic[] {
  return [...project.warnings(), ...new Snapshot().during(() => judge(project, new Map(), { onlyGuards: true }))];
}

export function reportWhenDone(program: Program): void {
  const [tally, all, port] = [new Tally(), (loaded = [] as Loaded[]), open() as unknown as MessagePort];
  open().onmessage = (event) => all.push((event as { data: Loaded }).data);
  const report = (isWhole: boolean): void => {
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
      all.push(next.message as Loaded);
    try {
      new Snapshot().during(() => {
        for (const [file, effects] of all.splice(0)) tally.add(projectOf(program, file), file, effects);
        say(tally.verdict(projectOf(program), { isWhole, skipsConfig: true }).filter((it) => !isError(it)));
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
