// `weftwork build`
import fs from "node:fs";
import path from "node:path";
import type { Project } from "@weftwork/config";
import { WeftworkError, isError } from "@weftwork/engine";
import { Snapshot, isFile, isWeavable, writeAtomically } from "@weftwork/files";
import { Tally } from "@weftwork/survey";
import { projectFor } from "@weftwork/transform";
import type { Command } from "../arguments.js";
import { warnOf } from "../terminal.js";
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
  const tally = new Tally();

  const judge = (built: Built[]): void => {
    // One look for the config serves a folder.
    const projects = new Map<string, Project>();
    for (const { input, effects } of built.filter(({ input }) => isWeavable(input))) {
      const project = projects.get(path.dirname(input)) ?? projectFor(settings.config, { filename: input });
      projects.set(path.dirname(input), project);
      tally.add(project, input, effects);
    }
    const [own] = [...projects.values()].sort((a, b) => a.root.length - b.root.length);
    const found = tally.verdict(own, { isWhole: !isFile(operand) });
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
    warnOf(built.flatMap(({ warnings }) => warnings ?? []));
    const errors = new Set(built.flatMap(({ error }) => error ?? []));
    if (errors.size > 0) throw new WeftworkError([...errors].join("\n\n"));
    new Snapshot().during(() => judge(built));
    new Snapshot().during(() => built.forEach(({ outputs }) => outputs.forEach((it) => writeAtomically(...it))));
    for (const file of built) dependencies.set(file.input, file.dependencies);
    console.log(
      `Built ${count(due.length, "file")} into ${outDir}${settings.compiles ? ` with ${settings.compiler}` : ""}.`,
    );
  };
  if (!watch) return update();

  // A source folder that is missing or wrong is reported at once.
  const [first] = layOut(operand, outDir, settings.compiles).keys();
  const source = path.resolve(fs.statSync(operand).isFile() ? path.dirname(operand) : operand);
  const { root } = projectFor(settings.config, { filename: first });
  const output = path.resolve(outDir);
  if (source.startsWith(output + path.sep))
    throw WeftworkError.at(
      outDir,
      "The output would go among what is watched.",
      "Choose another --out-dir, such as dist.",
    );
  await watchSources(source.startsWith(root + path.sep) ? [root] : [...new Set([root, source])], update, {
    output,
    takesAll: !settings.compiles,
  });
}
