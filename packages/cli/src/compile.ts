// `weftwork compile`
import path from "node:path";
import { describe } from "@weftwork/babel-plugin";
import { Compiler, readIfPresent } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { projectFor } from "@weftwork/transform";
import type { Command } from "./arguments.js";
import { Toucher } from "./touch.js";
import { count, shown } from "./wording.js";

/** An editor's save can be several writes. */
const SETTLE_MILLISECONDS = 30;

export async function compile({ options: { config, watch, touch } }: Command): Promise<void> {
  const toucher = touch ? new Toucher() : undefined;
  let compiler: Compiler | undefined;
  const update = (edited?: string[]): Compiler => {
    const fresh = !edited || edited.some((file) => compiler?.project.overlooks(file, String(readIfPresent(file))));
    const project = projectFor(config, { fresh });
    const known = compiler?.project === project ? compiler : undefined;
    // After a failure nothing is known to be up to date.
    compiler = undefined;
    const current = known ?? new Compiler(project, describe);
    const { indexed, changed } = current.run(known && edited);
    const more = indexed.length > 0 ? ` and indexed ${count(indexed.length, "file")}` : "";
    console.log(`Compiled the config${more} into ${shown(current.folder)}.`);
    toucher?.touchAffected(project, changed);
    return (compiler = current);
  };
  if (!watch) return void update();

  const tryUpdate = (edited?: string[]): void => {
    try {
      update(edited);
    } catch (error) {
      if (!(error instanceof WeftworkError)) throw error;
      console.error(error.message);
    }
  };
  const { root } = projectFor(config);
  const ignored = (file: string): boolean =>
    path
      .relative(root, file)
      .split(path.sep)
      .some((name) => name === "node_modules" || name.startsWith("."));
  const watcher = (await import("chokidar")).watch(root, { ignored, ignoreInitial: true });
  let events: [event: string, file: string][] = [];
  let timer: NodeJS.Timeout | undefined;
  const flush = (): void => {
    tryUpdate(events.every(([event]) => event === "change") ? events.map(([, file]) => file) : undefined);
    events = [];
  };
  watcher.on("ready", () => tryUpdate());
  watcher.on("all", (event, file) => {
    if (!/\.([cm]?[jt]sx?|jsonc?)$/.test(file) || toucher?.isOwnTouch(file)) return;
    events.push([event, file]);
    clearTimeout(timer);
    timer = setTimeout(flush, SETTLE_MILLISECONDS);
  });
}
