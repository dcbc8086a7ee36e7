// Which files a build takes, and where each goes.
import fs from "node:fs";
import path from "node:path";
import { WeftworkError } from "@weftwork/engine";
import {
  Snapshot,
  filesIn,
  globSync,
  isDeclarationFile,
  isSourceFile,
  pathFrom,
  realPath,
  textIfPresent,
} from "@weftwork/files";
import { importedFiles } from "@weftwork/survey";
import { possibleSpecifiers } from "@weftwork/syntax";
import { shown } from "../wording.js";

/** Where each input goes. */
export type Layout = Map<string, string>;

const HIDDEN = /(^|\/)\.[^./]/;

/** An edit changes the layout only by an import of a hidden file, which it may add or remove. */
export function mayChange(layout: Layout, source: string, edited: string[]): boolean {
  const base = path.resolve(source);
  const importsHidden = (file: string): boolean =>
    possibleSpecifiers(textIfPresent(file) ?? "").some((it) => HIDDEN.test(it));
  return edited.some(importsHidden) || [...layout.keys()].some((input) => HIDDEN.test(pathFrom(base, input)));
}

export function asJavaScript(name: string): string {
  return name.replace(/\.([cm]?)[jt]sx?$/, ".$1js");
}

/** Hidden files are left out, but for those that the sources import. */
function withImportedHidden(base: string, names: string[]): string[] {
  const all = new Set(names);
  const hidden = globSync(["**/.*/**", "**/.*"], {
    cwd: base,
    dot: true,
    ignore: ["**/node_modules/**", "**/.git/**"],
  });
  const byRealPath = new Map(hidden.filter(isSourceFile).map((name) => [realPath(path.join(base, name)), name]));
  for (const name of byRealPath.size > 0 ? all : []) {
    const imports = isSourceFile(name)
      ? importedFiles(path.join(base, name), (it) => HIDDEN.test(`${name}/${it}`))
      : [];
    for (const file of imports) if (byRealPath.has(file)) all.add(byRealPath.get(file) ?? "");
  }
  return [...all];
}

/** A build that does not compile takes every file, under its own name. */
export function layOut(source: string, outDir: string, compiles = true): Layout {
  const stats = fs.statSync(source, { throwIfNoEntry: false });
  if (!stats)
    throw WeftworkError.at(
      "invalid-option",
      source,
      "There is no such folder or file.",
      "Name the folder that holds your sources.",
    );
  const base = path.resolve(stats.isFile() ? path.dirname(source) : source);
  const names = stats.isFile()
    ? [path.basename(source)]
    : withImportedHidden(
        base,
        filesIn(base).map((file) => pathFrom(base, file)),
      ).sort();
  const realOut = realPath(path.resolve(outDir));
  const realBase = realPath(base);
  if (realOut === realBase)
    throw WeftworkError.at(
      "invalid-option",
      outDir,
      "The output would go among the sources.",
      "Choose another --out-dir, such as dist.",
    );

  // An earlier build's output may lie inside the source folder.
  const isOutput = (file: string): boolean =>
    realOut.startsWith(realBase + path.sep) && realPath(file).startsWith(realOut + path.sep);
  const isInput = (name: string): boolean =>
    !compiles || (isSourceFile(name) && !isDeclarationFile(name)) || name.endsWith(".json");
  const inputs = names
    .filter(isInput)
    .map((name) => path.join(base, name))
    .filter((file) => !isOutput(file));
  if (!inputs.some(isSourceFile))
    throw WeftworkError.at(
      "invalid-option",
      source,
      "There is no JavaScript or TypeScript here.",
      "Name the folder that holds your sources.",
    );

  const taken = new Map(inputs.map((input) => [realPath(input), () => `the source ${shown(input)}`]));
  const place = (input: string): [string, string] => {
    const name = path.relative(base, input);
    const output = path.resolve(outDir, compiles ? asJavaScript(name) : name);
    // Most outputs are new, and it takes long to be told that a path leads nowhere.
    const real = fs.existsSync(output)
      ? realPath(output)
      : path.join(realPath(path.dirname(output)), path.basename(output));
    const other = taken.get(real);
    if (other)
      throw WeftworkError.at(
        "invalid-option",
        shown(input),
        `Its output would overwrite ${other()}.`,
        "Rename the file, or choose another --out-dir.",
      );
    taken.set(real, () => `that of ${shown(input)}`);
    return [input, output];
  };
  return new Snapshot().during(() => new Map(inputs.map(place)));
}
