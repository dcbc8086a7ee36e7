// Finds the types in a config that exist nowhere, or that cannot do what their place in the pointcut asks of them.
import type { Project } from "@weftwork/config";
import { warning, type Code, type Diagnostic, type NamedType } from "@weftwork/engine";
import { isGlobal } from "@weftwork/files";
import { filesOf, surveyFile } from "./files.js";
import { TypeSearch } from "./type-search.js";

export function typeFindings(project: Project): Diagnostic[] {
  const found = project.config.namedTypes.flatMap((named) => {
    const finding = findingOf(project, named);
    return finding ? [warning(finding.code, named.location, finding.cause, finding.remedy)] : [];
  });
  return project.config.applyRules(found);
}

interface Finding {
  code: Code;
  cause: string;
  remedy: string;
}

function unknownType(cause: string, remedy: string): Finding {
  return { code: "unknown-type", cause, remedy };
}

function untestableType(cause: string, remedy: string): Finding {
  return { code: "untestable-type", cause, remedy };
}

function findingOf(project: Project, named: NamedType): Finding | undefined {
  const { name, role } = named;
  const search = new TypeSearch(project, name);
  if (role === "value" && /^[a-z]/.test(name) && !search.isClass())
    return unknownType(
      `No type is named ${name}.`,
      'Here "returning" and "throwing" take a type, such as "RangeError", and not a parameter\'s name. The value is passed without them.',
    );
  if (name in globalThis) return undefined;
  if (!search.isNamed() && !isGlobal(name))
    return unknownType(
      `No type is named ${name} in this project.`,
      `Correct the name. For a class of a package that no file names, write 'package'.${name}.`,
    );
  const finding = role !== "other" && search.mayBeInterfaceOrAlias() ? asInterface(project, named, search) : undefined;
  // This takes a parser, so it waits until there is something to say.
  return finding && !isGlobal(name) && search.isInterfaceOrAlias() && !search.isClass() ? finding : undefined;
}

/** What there is to say if the type is only an interface or an alias. */
function asInterface(project: Project, named: NamedType, search: TypeSearch): Finding | undefined {
  const { name, role } = named;
  if (role === "holder")
    return untestableType(
      `${name} is only a type, and holds no code.`,
      `Write ${name}+ for the classes that implement it.`,
    );
  if (role === "value")
    return search.isImplemented()
      ? undefined
      : untestableType(
          `No class implements ${name}, so no value passes a test for it at run time.`,
          "Write * or object, and look at the value in the advice.",
        );
  return project.config.questions || (role === "callee" && search.isImplemented() && !search.hasPlainObject())
    ? undefined
    : untestable(project, named);
}

/** About the places where only a run-time test could tell that the receiver has the interface. */
function untestable(project: Project, { name, advice }: NamedType): Finding | undefined {
  if (advice === null) return undefined;
  const [first, ...others] = filesOf(project).flatMap((file) => {
    const { path, places } = surveyFile(project, file, "advised");
    const open = places.filter(({ matches }) =>
      matches.some((it) => it.advice === advice && it.targetTypes.includes(name)),
    );
    return open.map(({ line }) => `${path}:${line}`);
  });
  if (!first) return undefined;
  const places = `${first}${others.length > 0 ? ` and ${others.length} more` : ""}`;
  return untestableType(
    `"${project.config.advice[advice]?.name}" does not run for a plain object at ${places}: the source does not show whether the receiver is a ${name}.`,
    'Give the receiver a type, or set "types": "checker" in the config.',
  );
}
