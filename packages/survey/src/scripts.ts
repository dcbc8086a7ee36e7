// Goes through the scripts of a component, as the engine takes one at a time.
import { WeftworkError, errorIfGuard, warning, type Diagnostic } from "@weftwork/engine";
import { scriptsOf, type ComponentScript } from "@weftwork/components";
import type { FileInput } from "./needs.js";

export type ScriptInput<Input> = Input & ComponentScript;

/** Gives the result for each script that has one. Throws the errors of all of them. */
export function eachScript<Input extends FileInput, Result>(
  input: Input,
  work: (script: ScriptInput<Input>) => Result,
): Result[] {
  const { project, filename, source } = input;
  const errors: WeftworkError[] = [];
  const results = findScripts().flatMap((script) => {
    try {
      return [work({ ...input, ...script, isModule: () => true })];
    } catch (error) {
      if (!(error instanceof WeftworkError)) throw error;
      // What goes into the page as it is may be filled in there, and need not parse before.
      if (script.block.form !== "inline" || !error.diagnostics.some(({ code }) => code === "syntax-error"))
        errors.push(error);
      return [];
    }
  });
  if (errors.length > 0) throw WeftworkError.of(errors.flatMap(({ diagnostics }) => diagnostics));
  return results;

  function findScripts(): ComponentScript[] {
    try {
      return scriptsOf(filename, project.pathOf(filename), source);
    } catch (error) {
      if (error instanceof WeftworkError && !project.includes(filename)) return [];
      throw error;
    }
  }
}

/** About the annotations among a component's markup, which is not woven. */
export function markupFindings({ project, filename, source }: FileInput): Diagnostic[] {
  const tags = [...source.matchAll(/(?<=\/\*\*[\s*]*(?:@\w+(?:\([^()]*\))?[\s*]+)*)@(\w+)/g)].filter(([, name = ""]) =>
    project.config.annotations.includes(name),
  );
  if (tags.length === 0 || !project.includes(filename)) return [];
  const [name, scripts] = [project.pathOf(filename), scriptsOf(filename, project.pathOf(filename), source)];
  const inMarkup = tags.filter(({ index }) => !scripts.some(({ start, end }) => start <= index && index < end));
  const found = inMarkup.map(({ index, 0: tag, 1: annotation = "" }) => {
    const where = { file: name, line: source.slice(0, index).split("\n").length };
    const cause = `${tag} has no effect: a component's markup is not woven.`;
    const lost = warning("annotation-without-effect", where, cause, "Move the function into the script.");
    return errorIfGuard(project.config.guards.includes(annotation), lost);
  });
  return project.config.applyRules(found);
}
