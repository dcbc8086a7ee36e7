// Finds the types in a config that exist nowhere, or that cannot do what their place in the pointcut asks of them.
import type { Project } from "@weftwork/config";
import { diagnostic, type Diagnostic, type NamedType } from "@weftwork/engine";
import { isGlobal, listSourceFiles, readIfPresent } from "@weftwork/files";
import { filesOf, surveyFile } from "./files.js";

export function typeFindings(project: Project): Diagnostic[] {
  let all: [aspects: Set<string>, files: string[]] | undefined;
  /** `ofAspects` is for the modules of aspects, whose strings spell the very pointcuts. */
  const has = (name: string, pattern: string, ofAspects = pattern): boolean => {
    const [aspects, files] = (all ??= [
      new Set([...project.sources.keys(), ...project.moduleFiles().values()]),
      [...new Set([...project.includedFiles(), ...listSourceFiles(project.root)])],
    ]);
    const [plain, strict] = [pattern, ofAspects].map(
      (it) => new RegExp(it.replaceAll("#", name.replaceAll("$", "\\$"))),
    );
    return files.some((file) => {
      const bytes = readIfPresent(file);
      return bytes?.includes(name) && (aspects.has(file) ? strict : plain)?.test(bytes.toString());
    });
  };
  return project.config.namedTypes.flatMap((named) => {
    const [cause, remedy] = findingOf(project, named, (...patterns) => has(named.name, ...patterns)) ?? [];
    return cause && remedy ? [diagnostic("warning", named.place, cause, remedy)] : [];
  });
}

/** In a pattern, `#` is the type's name. */
type Has = (pattern: string, ofAspects?: string) => boolean;
type Finding = [cause: string, remedy: string];

const DECLARED = String.raw`\b(class|interface|type|enum)\s+#\b|\bimport\b[^;"']*\b#\b`;
const PLAIN_OBJECT = String.raw`:\s*#\b[^=;(){}]*=\s*[[{]|\b(satisfies|as)\s+#\b|\)\s*:\s*#\b[^{;]*\{\s*return\s*\{`;

function findingOf(project: Project, named: NamedType, has: Has): Finding | undefined {
  const { name, role } = named;
  if (has(String.raw`\bclass\s+#\b`)) return undefined;
  if (role === "value" && /^[a-z]/.test(name))
    return [
      `No type is named ${name}.`,
      'Here "returning" and "throwing" take a type, such as "RangeError", and not a parameter\'s name. The value is passed without them.',
    ];
  if (isGlobal(name)) return undefined;
  if (!has(String.raw`(?<![\w$])#(?![\w$])`, DECLARED))
    return [
      `No type is named ${name} in this project.`,
      `Correct the name. For a class of a package that no file names, write 'package'.${name}.`,
    ];
  if (role === "other" || !has(String.raw`\b(interface\s+#\b|type\s+#\s*[=<])`)) return undefined;

  if (role === "holder")
    return [`${name} is only a type, and holds no code.`, `Write ${name}+ for the classes that implement it.`];
  const isImplemented = has(String.raw`\b(implements|extends)\b[^{;]*\b#\b`);
  if (role === "value")
    return isImplemented
      ? undefined
      : [
          `No class implements ${name}, so no value passes a test for it at run time.`,
          "Write * or object, and look at the value in the advice.",
        ];
  return project.config.questions || (isImplemented && role === "callee" && !has(PLAIN_OBJECT))
    ? undefined
    : untestable(project, named);
}

/** About the places where only a run-time test could tell that the receiver has the interface. */
function untestable(project: Project, { name, advice }: NamedType): Finding | undefined {
  if (advice === null) return undefined;
  const test = new RegExp(`the target is \\S*\\b${name.replaceAll("$", "\\$")}\\b`);
  const [first, ...others] = filesOf(project).flatMap((file) => {
    const { path, places } = surveyFile(project, file, "advised");
    const open = places.filter(({ matches }) =>
      matches.some((it) => it.advice === advice && test.test(it.residue ?? "")),
    );
    return open.map(({ line }) => `${path}:${line}`);
  });
  if (!first) return undefined;
  const places = `${first}${others.length > 0 ? ` and ${others.length} more` : ""}`;
  return [
    `"${project.config.advice[advice]?.name}" does not run for a plain object at ${places}: the source does not show whether the receiver is a ${name}.`,
    'Give the receiver a type, or set "types": "checker" in the config.',
  ];
}
