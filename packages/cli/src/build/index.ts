// `weftwork build`
import fs from "node:fs";
import path from "node:path";
import { WeftworkError, isError } from "@weftwork/engine";
import { Snapshot, isFile, isWeavable, removeFile, textIfPresent, writeAtomically } from "@weftwork/files";
import { commandDriver } from "@weftwork/project";
import { compilerOf } from "@weftwork/transform";
import type { Command } from "../arguments.js";
import { distinct } from "../diagnostics.js";
import { warnOf, warnWith } from "../terminal.js";
import { watchSources } from "../watch.js";
import { count } from "../wording.js";
import type { Built } from "./file.js";
import { layOut, mayChange, type Layout } from "./layout.js";
import { buildAll } from "./threads.js";

/** These change how every file is compiled. */
const SETTINGS_FILE = /(^|[\\/])(package|[jt]sconfig[^\\/]*)\.json$/;

export async function build({ operand, options: { "out-dir": outDir = "", watch }, settings }: Command): Promise<void> {
  let layout: Layout = new Map();
  /** It stays set while the sources cannot be laid out. */
  let needsLayout = true;
  /** What each input's output was made from. One that is missing here is due. */
  const dependencies = new Map<string, string[]>();
  /** What has been written for each input. */
  const written = new Map<string, string[]>();
  let driver = commandDriver(settings.config);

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

  /** Whether a file has gained what the config was searched for when it was loaded, such as the first `@History`. */
  const outdatesConfig = (file: string): boolean =>
    layout.has(file) && driver.validProject(file)?.overlooks(file, textIfPresent(file) ?? "") === true;

  const write = (built: Built[]): void => {
    const gone = [...written.keys()].filter((input) => !layout.has(input));
    const outdated = [...gone, ...built.map(({ input }) => input)].flatMap((input) => written.get(input) ?? []);
    for (const input of gone) written.delete(input);
    for (const { input, outputs } of built) {
      const files = outputs.map(([file]) => file);
      written.set(input, files);
    }
    const current = new Set([...written.values()].flat());
    for (const file of outdated) if (!current.has(file)) removeFile(file);
    new Snapshot().during(() => built.forEach(({ outputs }) => outputs.forEach((it) => writeAtomically(...it))));
  };

  const update = async (edited?: string[]): Promise<void> => {
    const isAllDue = !edited || edited.some((file) => SETTINGS_FILE.test(file) || outdatesConfig(file));
    const changed = new Set(edited);
    for (const [input, others] of dependencies) {
      if (isAllDue || changed.has(input) || others.some((file) => changed.has(file))) dependencies.delete(input);
    }
    const before = layout;
    needsLayout ||= isAllDue || mayChange(layout, operand, edited);
    if (needsLayout) layout = layOut(operand, outDir, settings.compiles);
    needsLayout = false;
    if ([...before.keys()].some((input) => !layout.has(input))) {
      // What was woven in a file that is gone must not count in the verdict.
      driver = commandDriver(settings.config);
      dependencies.clear();
    }
    const due = [...layout.keys()].filter((input) => !dependencies.has(input));
    if (due.length === 0) return;
    if (before.size > 0 && dependencies.size === 0) driver.project(due[0], { fresh: true });

    const built = await buildAll({ layout, settings, inputs: due, runsOnce: !watch });
    new Set(built.flatMap(({ warnings }) => warnings ?? [])).forEach(warnWith);
    const errors = distinct(built.flatMap((file) => file.errors ?? []));
    if (errors.length > 0) throw WeftworkError.of(errors);
    driver.during(() => judge(built));
    write(built);
    for (const file of built) dependencies.set(file.input, file.dependencies);
    console.log(
      `Built ${count(due.length, "file")} into ${outDir}${settings.compiles ? ` with ${compilerOf(settings)}` : ""}.`,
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
  const roots = source.startsWith(root + path.sep) ? [root] : [...new Set([root, source])];
  function* inputs(): Generator<string> {
    yield* layout.keys();
    for (const files of dependencies.values()) yield* files;
  }
  await watchSources({ roots, inputs, output, takesAll: !settings.compiles }, update);
}
