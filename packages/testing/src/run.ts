// Weaves and runs a string or a file with the project's modules that it imports, apart from all other runs.
import fs from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import { canonical, isDependency, isOwnPackage, isSourceFile } from "@weftwork/files";
import { resolveImport } from "@weftwork/modules";
import { announceWeaving } from "@weftwork/transform";
import { Tracer, type TraceEntry } from "./trace.js";
import { compile, subjectOf, type SourceOptions, type Subject, type WeaveOptions } from "./weave.js";

// The exports of code in a string have no types to go by.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Exports = Record<string, any>;

// A test may give policies before its first run.
announceWeaving();

export interface Run<Module = Exports> {
  exports: Module;
  /** The advice that has run, in order. It grows as the exports are used. */
  trace: TraceEntry[];
  /** The run's own copy of another module, such as an aspect's. A relative path starts at the file that was run. */
  load<Other = Exports>(specifier: string): Other;
}

/** Weaves and runs the source. Each run has fresh copies of the project's modules. */
export function run<Module = Exports>(source: string, options: SourceOptions = {}): Run<Module> {
  return start(subjectOf(options.filename ?? "src/input.ts", source, options));
}

/** The same for a file. */
export function runFile<Module = Exports>(file: string, options: WeaveOptions = {}): Run<Module> {
  return start(subjectOf(file, undefined, options));
}

function start<Module>(subject: Subject): Run<Module> {
  const loader = new Loader(subject);
  return {
    exports: loader.evaluate(subject.file, subject.source) as Module,
    trace: loader.tracer.trace,
    load: <Other>(specifier: string) => loader.load(specifier, subject.file) as Other,
  };
}

/** Woven code imports an aspect's module by this name, which tells its imports from the program's own. */
const ASPECT = "weftwork-aspect:";

class Loader {
  readonly tracer = new Tracer();
  private readonly modules = new Map<string, { exports: object }>();
  private readonly imports: Record<string, string>;

  constructor(private readonly subject: Subject) {
    const { modules } = subject.project.config;
    this.imports = Object.fromEntries(modules.map(({ specifier }, n) => [specifier, `${ASPECT}${n}`]));
  }

  evaluate(file: string, source: string): object {
    const module = { exports: {} };
    this.modules.set(file, module);
    const code = compile({ ...this.subject, file, source }, "commonjs", this.imports);
    const require = (specifier: string): object => this.load(specifier, file);
    let body: (...args: unknown[]) => void;
    try {
      // Unlike `vm`, this stays in the test runner's realm, whose `Error` and `Array` the test compares with.
      body = new Function("exports", "require", "module", "__filename", "__dirname", code) as typeof body;
    } catch (error) {
      const place = this.subject.project.pathOf(file);
      throw new SyntaxError(`${place}: It is run as CommonJS, so it cannot use top-level await or import.meta.`, {
        cause: error,
      });
    }
    body.call(module.exports, module.exports, require, module, file, path.dirname(file));
    return module.exports;
  }

  load(specifier: string, importer: string): object {
    const { project } = this.subject;
    if (specifier.startsWith(ASPECT)) {
      const module = project.config.modules[Number(specifier.slice(ASPECT.length))]?.specifier ?? "";
      const load = (): object => this.load(module, path.join(project.root, "package.json"));
      load();
      return this.tracer.aspectModule(
        load,
        project.config.advice.filter((advice) => advice.module === module),
      );
    }
    // The project that is tested may not have Weftwork installed itself.
    if (isOwnPackage(specifier)) {
      const own = createRequire(import.meta.url)(canonical(specifier)) as Parameters<Tracer["runtime"]>[0];
      return canonical(specifier) === "weftwork/runtime" ? this.tracer.runtime(own) : own;
    }
    const file = isBuiltin(specifier) ? undefined : resolveImport(specifier, importer, "code").file;
    if (!file || !isSourceFile(file) || (isDependency(file) && !project.includes(file)))
      return createRequire(importer)(specifier) as object;
    return this.modules.get(file)?.exports ?? this.evaluate(file, fs.readFileSync(file, "utf8"));
  }
}
