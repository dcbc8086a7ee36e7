// Builds one file, in memory.
import fs from "node:fs";
import path from "node:path";
import type { Project } from "@weftwork/config";
import { WeftworkError, expectFiles, type Diagnostic, type Effects } from "@weftwork/engine";
import { Snapshot, isDeclarationFile, isTypeScript, isWeavable, realPath, specifierOf, toPosix } from "@weftwork/files";
import { Modules } from "@weftwork/modules";
import { weaveText } from "@weftwork/project";
import { formatOf, projectFor, transform, type Settings } from "@weftwork/transform";
import { shown } from "../wording.js";
import { asJavaScript, type Layout } from "./layout.js";

export interface Built {
  input: string;
  outputs: [file: string, content: string | Uint8Array][];
  /** The other files that weaving read. */
  dependencies: string[];
  error?: string;
  effects?: Effects;
  warnings?: Diagnostic[];
}

type Report = (woven: Effects & { warnings: Diagnostic[] }) => void;

export class FileBuilder {
  /** For each config: the file that the output imports for each of its modules. */
  private readonly modules = new WeakMap<Project, [specifier: string, file: string][]>();

  private readonly snapshot = new Snapshot();

  constructor(
    private readonly layout: Layout,
    private readonly settings: Settings,
  ) {
    expectFiles(layout.size);
  }

  build(input: string): Built {
    const [output, dependencies] = [this.layout.get(input) ?? "", new Set<string>()];
    let woven: Pick<Built, "effects" | "warnings"> = {};
    const report: Report = ({ advised, annotated, warnings }) =>
      void (woven = { effects: { advised, annotated }, warnings });
    try {
      const outputs: Built["outputs"] =
        isWeavable(input) && !isDeclarationFile(input)
          ? this.snapshot.during(() => this.compile(input, output, (file) => dependencies.add(file), report))
          : [[output, fs.readFileSync(input)]];
      return { input, outputs, dependencies: [...dependencies], ...woven };
    } catch (error) {
      // It may have been removed since the folder was listed.
      const isGone = (error as NodeJS.ErrnoException).code === "ENOENT" && !fs.existsSync(input);
      if (!(error instanceof WeftworkError) && !isGone) throw error;
      const message = isGone ? `${shown(input)}: This file is gone.\n  Build again.` : (error as Error).message;
      return { input, outputs: [], dependencies: [], error: message };
    }
  }

  private compile(file: string, output: string, watch: (file: string) => void, report: Report): Built["outputs"] {
    const { settings } = this;
    const source = fs.readFileSync(file, "utf8");
    const project = projectFor(settings.config, { filename: file, source, watch });
    const imports = Object.fromEntries(
      this.modulesOf(project).map(([written, to]) => [written, specifierOf(to, output)]),
    );
    if (settings.compiles === false) {
      const unchecked = isTypeScript(file);
      const input = { project, filename: file, source, imports, watch, unchecked, sourceMap: false, keepsLines: true };
      const woven = weaveText(input);
      report(woven);
      return [[output, woven.output?.code ?? fs.readFileSync(file)]];
    }
    const { code, map } = transform({
      file,
      source,
      format: formatOf(file, source),
      project,
      settings,
      imports,
      watch,
      report,
    });
    if (!map) return [[output, `${code.trimEnd()}\n`]];
    const name = path.basename(output);
    const sources = [toPosix(path.relative(path.dirname(output), file))];
    return [
      [output, `${code.trimEnd()}\n//# sourceMappingURL=${encodeURIComponent(name)}.map\n`],
      [`${output}.map`, JSON.stringify({ ...map, file: name, sources })],
    ];
  }

  /** The output imports an aspect's own output, or else its source, wherever that lies. */
  private modulesOf(project: Project): [string, string][] {
    const entry = ({ specifier }: { specifier: string }): [string, string][] => {
      const file = specifier.startsWith(".") ? new Modules(project.root, "code").resolve(specifier) : undefined;
      const output =
        file && (this.layout.get(file) ?? [...this.layout].find(([input]) => realPath(input) === file)?.[1]);
      if (file && !output && isTypeScript(file)) {
        throw WeftworkError.at(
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
