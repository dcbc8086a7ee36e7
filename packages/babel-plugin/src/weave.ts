// The steps of weaving one file, in order.
import type * as t from "@babel/types";
import { checkAspectModules, inModulePackage, realPath, type Project, type Watch } from "@weftwork/config";
import { WeftworkError, isError, type Diagnostic, type Facts, type Interest, type PlanRequest } from "@weftwork/engine";
import { collect } from "./collect/index.js";
import { describe } from "./describe.js";
import { rewrite } from "./rewrite/index.js";

/** What Weftwork's own hosts hand over in place of options. */
export interface Prepared {
  project: Project;
  /** Specifiers to emit for the config's modules, in place of the rebased ones. */
  imports?: Record<string, string>;
  watch?: Watch;
  /** Is given the outcome, and is then the one to show its warnings. */
  report?(woven: Woven): void;
}

export interface WeaveInput extends Prepared {
  /** An absolute path. */
  filename: string;
  source: string;
  /** The host takes the file for an ES module, whatever its package says. */
  isModule?: boolean;
}

/** What of the config takes effect in a file, by position in its `advice` and its `annotate` entries. */
export interface Effects {
  advised: number[];
  annotated: number[];
}

export interface Woven extends Effects {
  changed: boolean;
  warnings: Diagnostic[];
}

/** Changes the AST in place, or throws the errors and leaves it as it was. */
export function weave(input: WeaveInput, ast: t.File, { kinds, isLeftOut }: Interest): Woven {
  const { project, source } = input;
  const collected = collect(ast, source, kinds);
  const plan = withIndex(input, collected.facts, (request) => project.config.plan(request, source));
  if (plan.diagnostics.some(isError)) throw WeftworkError.of(plan.diagnostics);

  const changed = rewrite(ast, plan, collected);
  const warnings = [...plan.diagnostics, ...(plan.code === "" || isLeftOut ? [] : checkAspectModules(project))];
  return { changed, advised: plan.advised, annotated: plan.annotated, warnings };
}

/** Asks the engine, and again with the file's share of the index if the answer depends on that. */
export function withIndex<Answer extends { needsIndex: Diagnostic | null }>(
  { project, filename, source, imports = {}, isModule, watch }: WeaveInput,
  facts: Facts,
  ask: (request: PlanRequest) => Answer,
): Answer {
  const file = realPath(filename);
  const request = {
    name: project.nameOf(filename),
    bases: project.config.hasGuards ? project.index.basesOf(file, source, facts, describe, watch) : undefined,
    root: project.root,
    facts,
    imports,
    inModulePackage: !facts.moduleSyntax && (isModule || inModulePackage(filename)),
  };
  const answer = ask(request);
  if (!answer.needsIndex) return answer;
  return ask({ ...request, index: project.index.shareOf(file, source, facts.imports, describe, watch).index });
}
