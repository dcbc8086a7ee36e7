// Asks the engine about a file, and gives it what it needs from the disk until it has an answer.
import type { Project } from "@weftwork/config";
import {
  WeftworkError,
  type Bases,
  type Block,
  type Diagnostic,
  type Need,
  type Subject,
  type Supertypes,
} from "@weftwork/engine";
import { inModulePackage, realPath } from "@weftwork/files";
import type { Watch } from "@weftwork/modules";

export interface FileInput {
  project: Project;
  /** An absolute path. */
  filename: string;
  source: string;
  /** Specifiers to emit for the config's modules, in place of the rebased ones. */
  imports?: Record<string, string>;
  /** Whether the host takes the file for an ES module, whatever its package says. Few files need this asked. */
  isModule?(): boolean;
  /** The reads of `const enum` members, as they are spelled, where the host puts their values in. */
  constants?: string[];
  /** Set for a script inside a component. */
  block?: Block;
  watch?: Watch;
  /** Whether it is certain that neither the file nor a base class there has a guard. The bases are then not read. */
  lacksGuards?(bases: Bases): boolean;
  /** Is told all that the answer takes from other files. */
  onNeed?(need: Need, supplied: Partial<Subject>): void;
}

type Step<Answer> = { done: Answer } | { needs: Need } | { faulty: Diagnostic[] };

/** Throws the errors in the file. `known` saves the engine from asking. */
export function settle<Answer>(
  input: FileInput,
  ask: (subject: Subject) => Step<Answer>,
  known?: Partial<Subject>,
): Answer {
  const { project, filename, imports = {}, block, constants } = input;
  const subject: Subject = { name: project.nameOf(filename), root: project.root, imports, block, constants, ...known };
  if (project.config.hasOwnAround) Object.assign(subject, supply(input, "asyncAdvice"));
  for (;;) {
    const step = ask(subject);
    if ("done" in step) return step.done;
    if ("faulty" in step) throw WeftworkError.of(step.faulty);
    Object.assign(subject, supply(input, step.needs));
  }
}

export function supply(input: FileInput, need: Need): Partial<Subject> {
  const supplied = find(input, need);
  input.onNeed?.(need, supplied);
  return supplied;
}

function find(input: FileInput, need: Need): Partial<Subject> {
  const { project, filename, source, isModule, watch } = input;
  if (need === "inModulePackage") return { inModulePackage: inModulePackage(filename) || isModule?.() === true };
  if (need === "asyncAdvice") return { asyncAdvice: project.asyncAdvice() };
  if ("bases" in need) return { bases: basesOf(input, need.bases) };
  return { index: project.index.shareOf(realPath(filename), source, need.index, watch).index };
}

function basesOf({ project, filename, watch, lacksGuards }: FileInput, wanted: Supertypes): Subject["bases"] {
  if (lacksGuards?.(wanted.inPackages ? "inPackagesToo" : "inProject")) return { links: {}, declarations: {} };
  return project.index.basesOf(realPath(filename), wanted, watch);
}

/** All that the engine could ask of other files, for a weaver that cannot come back for it, or for a cache key. */
export function supplyAhead(input: FileInput): Pick<Subject, "index" | "bases"> {
  const { project, filename, source } = input;
  const { mayNeedIndex, guards } = project.config;
  if (!(mayNeedIndex || (guards.length > 0 && /\b(extends|implements)\b/.test(source))) || !project.includes(filename))
    return {};
  const { outline, bases } = project.config.describe(project.pathOf(filename), source);
  return { ...(mayNeedIndex && supply(input, { index: outline.imports })), ...(bases && supply(input, { bases })) };
}
