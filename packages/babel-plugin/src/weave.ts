// The steps of weaving one file, in order.
import type * as t from "@babel/types";
import { checkAspectModules, inModulePackage, type Project } from "@weftwork/config";
import { WeftworkError, type Diagnostic } from "@weftwork/engine";
import { collect } from "./collect/index.js";
import { describe } from "./describe.js";
import { rewrite } from "./rewrite/index.js";

/** What `weftwork build` and `weftwork run` hand over in place of options. */
export interface Prepared {
  project: Project;
  imports: Record<string, string>;
}

export interface WeaveInput {
  project: Project;
  /** An absolute path. */
  filename: string;
  source: string;
  ast: t.File;
  /** Specifiers to emit for the config's modules, where the output will not lie beside the source. */
  imports?: Record<string, string>;
}

/** Changes the AST in place, or throws the errors and leaves it as it was. */
export function weave({ project, filename, source, ast, imports = {} }: WeaveInput): {
  changed: boolean;
  warnings: Diagnostic[];
} {
  const path = project.pathOf(filename);
  const kinds = project.config.interest(path, source);
  if (!kinds) return { changed: false, warnings: [] };

  const collected = collect(ast, source, kinds);
  const { facts } = collected;
  const request = {
    path,
    root: project.root,
    facts,
    imports,
    inModulePackage: !facts.moduleSyntax && inModulePackage(filename),
  };
  let plan = project.config.plan(request, source);
  if (plan.needsIndex)
    plan = project.config.plan(
      { ...request, index: project.index.shareOf(filename, source, facts.imports, describe).index },
      source,
    );
  if (plan.diagnostics.some(({ severity }) => severity === "error")) throw WeftworkError.of(plan.diagnostics);

  rewrite(ast, plan, collected);
  const warnings = [...plan.diagnostics, ...(plan.code === "" ? [] : checkAspectModules(project))];
  return { changed: plan.code !== "" || plan.classes.length > 0, warnings };
}
