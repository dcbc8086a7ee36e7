// What the hooks for `import` and `require` have in common.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { isDependency, isTypeScript, readIfPresent, type Project, type Watch } from "@weftwork/config";
import { WeftworkError, type Diagnostic } from "@weftwork/engine";
import { effectsOf, isWoven, lostOnTheWay, overruled, type Effects } from "@weftwork/survey";
import { hasModuleSyntax, needsCompiling, transform, withInlineMap, type Format } from "@weftwork/transform";
import { projectOf, type Program } from "./program.js";
import { beforeRunning, noteLoaded, say } from "./verdict.js";

/** The configs that this thread has met. */
const met = new Set<string | undefined>();

/**
 * `given` is what Node and any earlier hooks make of the file, and `formatOf` says what the output for some text of it is
 * to be. Gives nothing where Node can run `given` as it is.
 */
export function compileOnLoad(
  file: string,
  given: string,
  formatOf: (source: string) => Format,
  program: Program,
  watch: Watch | undefined,
): { code: string; format: Format } | undefined {
  return orExit(() => {
    const project = projectOf(program, file, given, watch);
    if (project.root !== program.home && met.size < met.add(project.file).size) say(beforeRunning(project));
    const source = textToWeave(project, file, given);
    if (project.root !== program.home) say(overruled(projectOf(program), project, file));
    const isOwn = !isDependency(project.pathOf(file)) || isTypeScript(file);
    const interest = project.interest(file, source);
    if (!(isOwn && needsCompiling(file, source)) && !interest) return undefined;

    let effects: Effects | undefined;
    const report = ({ warnings, advised, annotated }: Effects & { warnings: Diagnostic[] }): void => {
      effects = { advised, annotated };
      say(warnings);
    };
    const format = formatOf(source);
    const output = transform({ file, source, format, project, settings: program, watch, report });
    // SWC keeps the effects to itself, and the disk cannot show those of another hook's output.
    if (interest && !effects && source !== readIfPresent(file)?.toString()) effects = effectsOf(project, file, source);
    if (interest) noteLoaded(file, effects);
    return { code: withInlineMap(output, pathToFileURL(file).href), format };
  });
}

/** Where an earlier hook, such as ts-node, has compiled away what weaving needs, the file is compiled anew. */
function textToWeave(project: Project, file: string, given: string): string {
  const written = (project.includes(file) && readIfPresent(file)?.toString()) || given;
  const lost = lostOnTheWay(project, file, written, given, "Load weftwork/register before the other hook.");
  const hasLostCall = /\.(assertWoven|configure)\)\(/.test(given) && !isWoven(given);
  if (isTypeScript(file) && (lost.length > 0 || hasLostCall)) return written;
  // A hook that has turned an ES module into CommonJS is trusted to have done no more.
  const isConverted = (): boolean => hasModuleSyntax(file, written) && !hasModuleSyntax(file, given);
  if (!isTypeScript(file) && written !== given && project.interest(file, written) && isConverted()) return written;
  say(lost);
  return given;
}

/** A build error is not the program's to catch, and needs no stack trace. */
export function orExit<Result>(attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof WeftworkError)) throw error;
    fs.writeSync(2, `${error.message}\n`);
    process.exit(1);
  }
}

/** Woven code imports it, though the project may not have it installed. */
export function isOwnPackage(specifier: string): boolean {
  return specifier === "weftwork" || specifier.startsWith("weftwork/");
}
