// Builds one file, in memory.
import fs from "node:fs";
import path from "node:path";
import type { Project } from "@weftwork/config";
import { WeftworkError, diagnostic, type Diagnostic, expectFiles, type Effects } from "@weftwork/engine";
import { isDeclarationFile, isTypeScript, isWeavable, realPath, referenceTo, specifierOf } from "@weftwork/files";
import { Modules } from "@weftwork/modules";
import {
  commandDriver,
  type Driver,
  type FileHost,
  type Output,
  type TextInput,
  type WovenFile,
} from "@weftwork/project";
import { formatOf, transform, type Settings } from "@weftwork/transform";
import { shown } from "../wording.js";
import { asJavaScript, type Layout } from "./layout.js";

export interface Built {
  input: string;
  outputs: [file: string, content: string | Uint8Array][];
  /** The other files that weaving read. */
  dependencies: string[];
  errors?: Diagnostic[];
  effects?: Effects;
  warnings?: string[];
}

export class FileBuilder {
  /** For each config: the file that the output imports for each of its modules. */
  private readonly modules = new WeakMap<Project, [specifier: string, file: string][]>();
  private readonly driver: Driver;

  constructor(
    private readonly layout: Layout,
    private readonly settings: Settings,
    runsOnce: boolean,
  ) {
    expectFiles(layout.size);
    this.driver = commandDriver(settings.config);
    this.driver.runsOnce = runsOnce;
    this.driver.startPass();
  }

  build(input: string): Built {
    const output = this.layout.get(input) ?? "";
    const dependencies = new Set<string>();
    const warnings: string[] = [];
    try {
      if (!isWeavable(input) || isDeclarationFile(input))
        return { input, outputs: [[output, fs.readFileSync(input)]], dependencies: [] };
      const built = this.compile(input, output, {
        watch: (file) => dependencies.add(file),
        warn: (message) => warnings.push(message),
        imports: (project) =>
          Object.fromEntries(this.modulesOf(project).map(([written, to]) => [written, specifierOf(to, output)])),
        isAsWritten: true,
      });
      return { input, ...built, dependencies: [...dependencies], warnings };
    } catch (error) {
      // It may have been removed since the folder was listed.
      const isGone = (error as NodeJS.ErrnoException).code === "ENOENT" && !fs.existsSync(input);
      if (!(error instanceof WeftworkError) && !isGone) throw error;
      const gone = [diagnostic("error", "file-access", shown(input), "This file is gone.", "Build again.")];
      return {
        input,
        outputs: [],
        dependencies: [],
        errors: error instanceof WeftworkError ? error.diagnostics : gone,
      };
    }
  }

  private compile(file: string, output: string, host: FileHost): Pick<Built, "outputs" | "effects"> {
    const { driver, settings } = this;
    const source = fs.readFileSync(file, "utf8");
    const compiler = (input: TextInput): WovenFile => transform({ ...input, format: formatOf(file, source), settings });
    const woven =
      settings.compiles === false
        ? driver.weave(file, source, { ...host, sourceMap: false, keepsLines: true })
        : driver.weaveWith(compiler, file, source, host);
    const effects = woven && { advised: woven.advised, annotated: woven.annotated };
    if (!woven?.output) return { outputs: [[output, fs.readFileSync(file)]], effects };
    const outputs: Built["outputs"] =
      settings.compiles === false ? [[output, woven.output.code]] : withMapFile(file, output, woven.output);
    return { outputs, effects };
  }

  /** The output imports an aspect's own output, or else its source, wherever that lies. */
  private modulesOf(project: Project): [string, string][] {
    const entry = ({ specifier }: { specifier: string }): [string, string][] => {
      const file = specifier.startsWith(".") ? new Modules(project.root, "code").resolve(specifier) : undefined;
      const output =
        file && (this.layout.get(file) ?? [...this.layout].find(([input]) => realPath(input) === file)?.[1]);
      if (file && !output && isTypeScript(file)) {
        throw WeftworkError.at(
          "invalid-option",
          shown(file),
          "This aspect needs compiling, but lies outside what is built.",
          "Move it into the source folder, or build a folder that holds both.",
        );
      }
      return file ? [[specifier, output ? asJavaScript(output) : file]] : [];
    };
    const modules = this.modules.get(project) ?? project.config.modules.flatMap(entry);
    this.modules.set(project, modules);
    return modules;
  }
}

function withMapFile(file: string, output: string, { code, map }: Output): Built["outputs"] {
  if (!map) return [[output, `${code.trimEnd()}\n`]];
  const name = path.basename(output);
  const sources = [referenceTo(file, output)];
  return [
    [output, `${code.trimEnd()}\n//# sourceMappingURL=${encodeURIComponent(name)}.map\n`],
    [`${output}.map`, JSON.stringify({ ...map, file: name, sources })],
  ];
}
