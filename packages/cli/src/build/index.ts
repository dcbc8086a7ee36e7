// `weftwork build`
import fs from "node:fs";
import path from "node:path";
import { WeftworkError, isError } from "@weftwork/engine";
import { Snapshot, isFile, isWeavable, writeAtomically } from "@weftwork/files";
import { commandDriver } from "@weftwork/project";
import type { Command } from "../arguments.js";
import { distinct } from "../diagnostics.js";
import { warnOf, warnWith } from "../terminal.js";
import { watchSources } from "../watch.js";
import { count } from "../wording.js";
import type { Built } from "./file.js";
import { layOut, type Layout } from "./layout.js";
import { buildAll } from "./threads.js";

/** These change how every file is compiled. */
const SETTINGS_FILE = /(^|[\\/])(package|tsconfig[^\\/]*)\.json$/;

export async function build({ operand, options: { "out-dir": outDir = "", watch }, settings }: Command): Promise<void> {
  let layout: Layout = new Map();
  /** What each input's output was made from. One that is missing here is due. */
  const dependencies = new Map<string, string[]>();
  const driver = commandDriver(settings.config);

  const judge = (built: Built[]): void => {
    const sources = built.filter(({ input }) => isWeavable(input));
    for (const { input, effects } of sources) driver.hasWoven(input, effects);
    // One look for the config serves a folder.
    const samples = new Map(sources.map(({ input }) => [path.dirname(input), input]));
    const projects = [...samples.values()].map((input) => driver.project(input));
    const [own] = projects.sort((a, b) => a.root.length - b.root.length);
    const found = own ? driver.verdict({ isWhole: !isFile(operand) }, own) : [];
    warnOf(found.filter((it) => !isError(it)));
    if (found.some(isError)) throw WeftworkError.of(found.filter(isError));
  };

  const update = async (edited?: string[]): Promise<void> => {
    if (!edited || layout.size === 0 || edited.some((file) => SETTINGS_FILE.test(file))) {
      dependencies.clear();
      layout = new Map();
      layout = layOut(operand, outDir, settings.compiles);
    }
    const changed = new Set(edited);
    const isDue = (input: string): boolean =>
      changed.has(input) || (dependencies.get(input)?.some((it) => changed.has(it)) ?? true);
    const due = [...layout.keys()].filter(isDue);
    if (due.length === 0) return;
    for (const input of due) dependencies.delete(input);

    const built = await buildAll(layout, settings, due);
    new Set(built.flatMap(({ warnings }) => warnings ?? [])).forEach(warnWith);
    const errors = distinct(built.flatMap((file) => file.errors ?? []));
    if (errors.length > 0) throw WeftworkError.of(errors);
    driver.during(() => judge(built));
    new Snapshot().during(() => built.forEach(({ outputs }) => outputs.forEach((it) => writeAtomically(...it))));
    for (const file of built) dependencies.set(file.input, file.dependencies);
    console.log(
      `Built ${count(due.length, "file")} into ${outDir}${settings.compiles ? ` with ${settings.compiler ?? "swc"}` : ""}.`,
    );
  };
  if (!watch) return update();

  // A source folder that is missing or wrong is reported at once.
  const [first] = layOut(operand, outDir, settings.compiles).keys();
  const source = path.resolve(fs.statSync(operand).isFile() ? path.dirname(operand) : operand);
  const { root } = driver.project(first);
  const output = path.resolve(outDir);
  if (source.startsWith(output + path.sep))
    throw WeftworkError.at(
      "invalid-option",
      outDir,
      "The output would go among what is watched.",
      "Choose another --out-dir, such as dist.",
    );
  await watchSources(source.startsWith(root + path.sep) ? [root] : [...new Set([root, source])], update, {
    output,
    takesAll: !settings.compiles,
  });
}
