// `weftwork build`
import fs from "node:fs";
import path from "node:path";
import {
  Modules,
  isSourceFile,
  isTypeScript,
  specifierOf,
  toPosix,
  writeAtomically,
  type Project,
} from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { formatOf, projectFor, transform, type Settings } from "@weftwork/transform";
import { globSync } from "tinyglobby";
import type { Command } from "./arguments.js";
import { withProgress } from "./progress.js";
import { count, shown } from "./wording.js";

/** Where each input goes. */
type Layout = Map<string, string>;

export function build({ operand, options: { "out-dir": outDir = "" }, settings }: Command): void {
  const layout = layOut(operand, outDir);
  const outputs: [file: string, content: string | Buffer][] = [];
  const errors = new Set<string>();
  for (const [input, output] of withProgress("Building", [...layout])) {
    try {
      outputs.push(
        ...(isSourceFile(input)
          ? compileFile(input, output, layout, settings)
          : [[output, fs.readFileSync(input)] as [string, Buffer]]),
      );
    } catch (error) {
      if (!(error instanceof WeftworkError)) throw error;
      errors.add(error.message);
    }
  }
  if (errors.size > 0) throw new WeftworkError([...errors].join("\n\n"));
  for (const [file, content] of outputs) writeAtomically(file, content);
  console.log(`Built ${count(layout.size, "file")} into ${outDir} with ${settings.compiler}.`);
}

/** With links followed, also where only the start of the path exists. */
function realPath(file: string): string {
  return fs.existsSync(file) ? fs.realpathSync(file) : path.join(realPath(path.dirname(file)), path.basename(file));
}

function layOut(source: string, outDir: string): Layout {
  const stats = fs.statSync(source, { throwIfNoEntry: false });
  if (!stats)
    throw WeftworkError.at(source, "There is no such folder or file.", "Name the folder that holds your sources.");
  const base = path.resolve(stats.isFile() ? path.dirname(source) : source);
  const names = stats.isFile()
    ? [path.basename(source)]
    : globSync("**", { cwd: base, ignore: ["**/node_modules/**"] }).sort();
  const realOut = realPath(path.resolve(outDir));
  if (realOut === realPath(base))
    throw WeftworkError.at(outDir, "The output would go among the sources.", "Choose another --out-dir, such as dist.");

  // An earlier build's output may lie inside the source folder.
  const isOutput = (file: string): boolean =>
    realOut.startsWith(realPath(base) + path.sep) && realPath(file).startsWith(realOut + path.sep);
  const isInput = (name: string): boolean =>
    (isSourceFile(name) && !/\.d\.[cm]?ts$/.test(name)) || name.endsWith(".json");
  const inputs = names
    .filter(isInput)
    .map((name) => path.join(base, name))
    .filter((file) => !isOutput(file));
  if (!inputs.some(isSourceFile))
    throw WeftworkError.at(
      source,
      "There is no JavaScript or TypeScript here.",
      "Name the folder that holds your sources.",
    );

  const taken = new Map(inputs.map((input) => [realPath(input), `the source ${shown(input)}`]));
  const place = (input: string): [string, string] => {
    const output = path.resolve(outDir, path.relative(base, input).replace(/\.([cm]?)[jt]sx?$/, ".$1js"));
    const other = taken.get(realPath(output));
    if (other)
      throw WeftworkError.at(
        shown(input),
        `Its output would overwrite ${other}.`,
        "Rename the file, or choose another --out-dir.",
      );
    taken.set(realPath(output), `that of ${shown(input)}`);
    return [input, output];
  };
  return new Map(inputs.map(place));
}

function compileFile(file: string, output: string, layout: Layout, settings: Settings): [string, string][] {
  const source = fs.readFileSync(file, "utf8");
  const project = projectFor(settings.config, { filename: file });
  const { code, map } = transform({
    file,
    source,
    format: formatOf(file, source),
    project,
    settings,
    imports: importsFor(output, project, layout),
  });
  if (!map) return [[output, `${code.trimEnd()}\n`]];
  const name = path.basename(output);
  return [
    [output, `${code.trimEnd()}\n//# sourceMappingURL=${encodeURIComponent(name)}.map\n`],
    [
      `${output}.map`,
      JSON.stringify({ ...map, file: name, sources: [toPosix(path.relative(path.dirname(output), file))] }),
    ],
  ];
}

/** The output imports an aspect's own output, or else its source, wherever that lies. */
function importsFor(output: string, project: Project, layout: Layout): Record<string, string> {
  const modules = new Modules(project.root, "code");
  const entry = (specifier: string): [string, string][] => {
    const file = specifier.startsWith(".") ? modules.resolve(specifier) : undefined;
    if (!file) return [];
    if (!layout.has(file) && isTypeScript(file)) {
      throw WeftworkError.at(
        shown(file),
        "This aspect needs compiling, but lies outside what is built.",
        "Move it into the source folder, or build a folder that holds both.",
      );
    }
    return [[specifier, specifierOf(layout.get(file) ?? file, output)]];
  };
  return Object.fromEntries(project.config.modules.flatMap(({ specifier }) => entry(specifier)));
}
