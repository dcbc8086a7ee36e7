// Weaves a string or a file, for a snapshot.
import path from "node:path";
import type { Config } from "@weftwork/api";
import { namedEnvironment, optionsOf, type Project } from "@weftwork/config";
import { WeftworkError } from "@weftwork/engine";
import { readText } from "@weftwork/files";
import { Driver } from "@weftwork/project";
import { COMPILERS, formatOf, hasModuleSyntax, transform, type Format, type Settings } from "@weftwork/transform";

export interface WeaveOptions {
  /** A config, or the path of one. By default, the nearest `weftwork.config.*`. */
  config?: Config | string;
  /** The default is `babel`. */
  compiler?: "babel" | "swc";
  /** By default, as `tsconfig.json` has it. */
  decorators?: "legacy" | "standard";
  /** Where relative paths start, those of a config object too. The default is the working directory. */
  cwd?: string;
  /** For an aspect's `environments`. The default is `NODE_ENV`. */
  environment?: string;
}

export interface SourceOptions extends WeaveOptions {
  /** The name that pointcuts and `include` see. The file need not exist. The default is `src/input.ts`. */
  filename?: string;
}

const OPTIONS = ["config", "compiler", "decorators", "cwd", "environment", "filename"];

export interface Subject {
  file: string;
  source: string;
  driver: Driver;
  project: Project;
  settings: Settings;
}

/** Gives the woven JavaScript. It is the same on every machine, and holds no absolute path. */
export function weave(source: string, options: SourceOptions = {}): string {
  return weaveSubject(subjectOf(options.filename ?? "src/input.ts", source, options));
}

/** The same for a file. */
export function weaveFile(file: string, options: WeaveOptions = {}): string {
  return weaveSubject(subjectOf(file, undefined, options));
}

function weaveSubject(subject: Subject): string {
  // Without module syntax of its own, a file's format would depend on where the test lies.
  const isModule = !/\.c[jt]s$/.test(subject.file) && hasModuleSyntax(subject.file, subject.source);
  const code = compile(subject, isModule ? "module" : formatOf(subject.file, subject.source));
  return `${code.replaceAll("\r\n", "\n").trimEnd()}\n`;
}

/** Weaves and compiles the subject's text, whatever the disk has for its file. */
export function compile(subject: Subject, format: Format, imports?: Record<string, string>): string {
  const { driver, file, source, settings } = subject;
  const host = { isAsWritten: true, imports: imports && (() => imports) };
  return (
    driver.weaveWith((input) => transform({ ...input, format, settings }), file, source, host)?.output.code ?? source
  );
}

export function subjectOf(name: string, given: string | undefined, options: WeaveOptions): Subject {
  const { config, compiler = "babel", decorators } = options;
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown) throw new TypeError(`There is no option "${unknown}". Use one of: ${OPTIONS.join(", ")}.`);
  if (!COMPILERS.includes(compiler)) throw new TypeError(`The compiler is babel or swc, not "${compiler}".`);
  const cwd = path.resolve(options.cwd ?? ".");
  const file = path.resolve(cwd, name);
  const source = given ?? readText(file);
  if (source === undefined)
    throw WeftworkError.at(
      "invalid-option",
      name,
      "There is no such file.",
      'A relative path starts at the "cwd" option.',
    );

  const settings = { cwd, environment: namedEnvironment(options.environment), hasNoEnd: true };
  const driver = new Driver(optionsOf(config), settings);
  const project = driver.project(file, { source });
  if (!project.includes(file)) {
    const remedy = given === undefined ? "Include it, or pass another config." : 'Give a "filename" that it includes.';
    throw WeftworkError.at(
      "invalid-option",
      project.pathOf(file),
      "The config leaves this file out, so nothing would be woven.",
      remedy,
    );
  }
  // One config holds for all the files of a run, as its aspects are traced by their positions.
  driver.keepTo(project);
  return { file, source, driver, project, settings: { compiler, decorators, sourceMaps: false } };
}
