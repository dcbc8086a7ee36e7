// The steps of weaving one file, in order.
import type * as t from "@babel/types";
import { WeftworkError, isError, type Diagnostic, type Effects, type Interest } from "@weftwork/engine";
import { checkAspectModules, checkDefaultImports, checkPackages } from "@weftwork/project";
import { settle, supply, type FileInput } from "@weftwork/survey";
import { collect } from "./collect/index.js";
import { rewrite } from "./rewrite/index.js";

/** What Weftwork's own hosts hand over in place of options. */
export interface Prepared extends Omit<FileInput, "filename" | "source"> {
  /** Is given the outcome, and is then the one to show its warnings. */
  report?(woven: Woven): void;
}

export interface Woven extends Effects {
  changed: boolean;
  warnings: Diagnostic[];
}

/** Changes the AST in place, or throws the errors and leaves it as it was. */
export function weave(input: FileInput, ast: t.File, interest: Interest): Woven {
  const { project, source } = input;
  const collected = collect(ast, source, interest);
  // To be asked for this would mean sending the facts again.
  const known = collected.facts.moduleSyntax ? {} : supply(input, "inModulePackage");
  const outcome = settle(input, (subject) => project.config.plan(subject, source, collected.facts), known);
  const { diagnostics, advised, annotated, packages, plan } = outcome;
  if (diagnostics.some(isError)) throw WeftworkError.of(diagnostics);
  checkPackages(project, input.filename, packages);
  const hasAdvice = plan.code !== "" && !interest.isLeftOut;
  if (hasAdvice) checkDefaultImports(project, input.filename, input.imports);

  const changed = rewrite(ast, plan, collected);
  const ofModules = hasAdvice ? checkAspectModules(project) : [];
  return { changed, advised, annotated, warnings: [...diagnostics, ...ofModules] };
}
