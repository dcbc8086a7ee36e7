// `weftwork compile`
import { readIfPresent } from "@weftwork/files";
import { CompiledFolder, commandDriver } from "@weftwork/project";
import type { Command } from "./arguments.js";
import { warnOf } from "./terminal.js";
import { Toucher } from "./touch.js";
import { watchSources } from "./watch.js";
import { count, shown } from "./wording.js";

export async function compile({ options: { config, watch, touch } }: Command): Promise<void> {
  const driver = commandDriver(config);
  const toucher = touch ? new Toucher() : undefined;
  let compiled: CompiledFolder | undefined;
  const update = (edited?: string[]): CompiledFolder => {
    const overlooks = (file: string): boolean => compiled?.project.overlooks(file, String(readIfPresent(file))) ?? true;
    const fresh = !edited || edited.some(overlooks);
    const project = driver.project(undefined, { fresh });
    if (compiled?.project !== project) warnOf(project.warnings());
    const known = compiled?.project === project ? compiled : undefined;
    // After a failure nothing is known to be up to date.
    compiled = undefined;
    const current = known ?? new CompiledFolder(project);
    const { indexed, changed } = current.run(known && edited);
    const more = indexed.length > 0 ? ` and indexed ${count(indexed.length, "file")}` : "";
    console.log(`Compiled the config${more} into ${shown(current.folder)}.`);
    toucher?.touchAffected(project, changed);
    return (compiled = current);
  };
  if (!watch) return void update();

  const { root } = driver.project();
  await watchSources({ roots: [root], inputs: () => compiled?.inputs() ?? [] }, update);
}
