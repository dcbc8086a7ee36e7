import path from "node:path";
import {
  engineStamp,
  parseConfig,
  readConfig,
  secondConfig,
  warning,
  type AspectFile,
  type ConfigInput,
  type Diagnostic,
  type EngineConfig,
  type FileName,
  type Interest,
  type LeftOut,
  type ModuleFile,
  type ValueSource,
} from "@weftwork/engine";
import { hashOf, isFile, isSourceFile, pathFrom, readIfPresent, realPath, remember } from "@weftwork/files";
import type { Resolution, Sources } from "@weftwork/modules";
import { GAP } from "@weftwork/syntax";
import { ProjectIndex } from "@weftwork/type-index";
import type { Environment } from "./environment.js";
import { mayDeclareAnnotations } from "./lowering/annotation-declarations.js";
import { locateJson } from "./lowering/locate.js";
import type { Lowered } from "./lowering/lower.js";
import { loweredFrom, sourcesOf } from "./lowering/sources.js";
import { FileNames } from "./scope/file-names.js";
import { includedFiles, includedFolders } from "./scope/included.js";

const SET_NODE_ENV = "Set NODE_ENV to the environment that this build is for, such as production or development.";

/** Where a config came from. */
export interface Provenance {
  /** The real path of the folder that its paths start at. */
  root: string;
  /** There is none for a config in the plugin's options. */
  file: string | undefined;
  /** What messages call it, and the other configs in its folder, which are not read. */
  name: string;
  hidden: string[];
  environment: Environment;
  resolution?: Resolution;
  /** What it was made from. */
  sources: Sources;
  /** Whether it is a script that looks at NODE_ENV. */
  readsEnvironment(): boolean;
  /** Set where it is a script or names aspect classes. The included files were then searched for `annotation()`. */
  lowered?: Lowered;
}

/** A loaded config, and the folder that its paths start at. Its methods take absolute paths. */
export class Project {
  readonly root: string;
  readonly file: string | undefined;
  readonly environment: Environment;
  readonly sources: Sources;
  readonly index: ProjectIndex;
  /** The config as JSON with only plain advice, which the SWC plugin can read. */
  readonly json: string;
  private readonly names: FileNames;
  private hash: string | undefined;

  constructor(
    readonly provenance: Provenance,
    readonly config: EngineConfig,
    private readonly input: ConfigInput & { content: string },
  ) {
    ({ root: this.root, file: this.file, environment: this.environment, sources: this.sources } = provenance);
    this.index = new ProjectIndex(
      this.root,
      config,
      provenance.resolution,
      () => this.includedFiles(isSourceFile),
      (file) => this.includes(file),
    );
    this.names = new FileNames(this.root, config);
    this.json = input.content;
  }

  /** As pointcuts and signatures have it. */
  pathOf(file: string): string {
    return pathFrom(this.root, realPath(file));
  }

  nameOf(file: string): FileName {
    return this.names.of(file);
  }

  /** Where the file's own imports start. */
  locate(file: string): string {
    return this.names.locate(file);
  }

  /** Nothing for a file that is included. */
  leftOut(file: string): LeftOut | undefined {
    const name = this.nameOf(file);
    return remember(name, "leftOut", () => this.config.leftOut(name));
  }

  includes(file: string): boolean {
    return !this.leftOut(file);
  }

  /** Nothing where the file is to be left as it is, with nothing to say about it. */
  interest(file: string, source: string): Interest | undefined {
    const name = this.nameOf(file);
    const [known, interest] = remember(name, "interest", () => [source, this.config.interest(name, source)] as const);
    return known === source ? interest : this.config.interest(name, source);
  }

  /** The modules whose advice is copied into woven files. */
  get inlined(): AspectFile[] {
    return this.input.inlined ?? [];
  }

  /** For a host's cache key. It is the same from any folder. */
  get stamp(): string {
    return (this.hash ??= hashOf(engineStamp(), this.environment.name, this.json, JSON.stringify(this.inlined)));
  }

  /** About the config itself and its environment. A host gives each once. `rules` can make one an error. */
  warnings(): Diagnostic[] {
    const { name, hidden, readsEnvironment, environment } = this.provenance;
    const cause = "This config reads NODE_ENV, which is not set, so it may leave out an aspect.";
    const own = hidden.map((other) => secondConfig(other, name));
    if (!environment.source && readsEnvironment()) own.push(warning("assumed-environment", name, cause, SET_NODE_ENV));
    return [
      ...this.config.applyRules(own),
      ...this.config.warnings({ assumed: environment.source ? undefined : SET_NODE_ENV, rival: environment.rival }),
    ];
  }

  /** The files on disk that it would weave. `isWanted` spares the others from being matched. */
  includedFiles(isWanted?: (file: string) => boolean): string[] {
    return includedFiles(this.root, this.config, this.names, isWanted);
  }

  /** The folders that hold them, but for hidden ones and dependencies. */
  includedFolders(): string[] {
    return includedFolders(this.root, this.config);
  }

  /** The file behind each of the config's modules that is one, by its specifier. */
  moduleFiles(): Map<string, string> {
    return remember(
      this,
      "moduleFiles",
      () =>
        new Map(
          this.config.modules.flatMap(({ specifier, candidates }) => {
            const file = candidates.map((candidate) => path.join(this.root, candidate)).find(isFile);
            return file ? [[specifier, file]] : [];
          }),
        ),
    );
  }

  /** Reads one of the config's modules, if it is a file that exists. */
  readModule(specifier: string): ModuleFile | undefined {
    const file = this.moduleFiles().get(specifier);
    const content = file === undefined ? undefined : readIfPresent(file);
    return file && content ? { path: file, content } : undefined;
  }

  /** Where the parts of `json` were written, by paths from the config's folder. JSON that was not changed has none. */
  valueSources(): ValueSource[] {
    const own = path.basename(this.file ?? "");
    const sources = this.input.lowering?.sources ?? [];
    return sources.map((source) => (source.file === this.input.name ? { ...source, file: own } : source));
  }

  /** The positions of the around advice whose functions are `async`. */
  asyncAdvice(): number[] {
    return remember(this, "asyncAdvice", () =>
      this.config.modules.flatMap(({ specifier }, module) => {
        const file = this.readModule(specifier);
        return file ? this.config.asyncAdvice(module, file) : [];
      }),
    );
  }

  /** The packages that `include` names in full. */
  includedPackages(): string[] {
    const globs = this.config.globs.include ?? [];
    return globs.flatMap((glob) => /^[^!].*?(?<=node_modules\/)((?:@[^/]+\/)?[^/]+)/.exec(glob)?.[1] ?? []);
  }

  /** Whether the text may have an annotation that an aspect with `"indexed": "auto"` waits for. */
  needsIndex(source: string): boolean {
    const names = this.config.awaitedAnnotations
      .filter((name) => source.includes(name))
      .join("|")
      .replaceAll("$", "\\$");
    if (names === "") return false;
    // It may be imported under another name, or be what another annotation counts as.
    const use = String.raw`@${GAP}(?:[\w$]+${GAP}\.${GAP})?(?:${names})\b|\b(?:${names})\b${GAP}(?:as\b|:${GAP}[\w$]+${GAP}[,}])|"is":\s*\[[^\]]*"(?:${names})"`;
    return new RegExp(use).test(source);
  }

  /** Whether the file has gained its first `annotation()`, or an annotation that needs the index, since the config was loaded. */
  overlooks(file: string, source: string): boolean {
    if (this.needsIndex(source) && this.includes(file)) return true;
    if (!this.provenance.lowered || !isSourceFile(file) || !mayDeclareAnnotations(source)) return false;
    const isIt = (other: string): boolean => realPath(other) === realPath(file);
    return ![...this.sources.keys()].some(isIt) && this.includedFiles().some(isIt);
  }

  /** The same, with a pointcut as one more advice. */
  withProbe(probe: string): Project {
    return this.reread({ probe });
  }

  /** The same, from JSON that was made from this one's. Messages keep their places in what was written. */
  withContent(content: string): Project {
    const { name, lowering } = this.input;
    if (lowering) return this.reread({ content });
    const sources = sourcesOf(JSON.parse(content), locateJson(parseConfig(name, this.json).value, name, this.json));
    return this.reread({ content, lowering: loweredFrom(sources, () => [name, this.json]) });
  }

  /** The same, with the functions of its inlined advice. `read` makes a file one of those that the config is made from. */
  withCopies(read: (file: string) => Uint8Array | undefined): Project {
    const specifiers = new Set(this.config.advice.flatMap(({ inline, module }) => (inline ? [module] : [])));
    if (specifiers.size === 0) return this;
    const inlined = [...this.moduleFiles()]
      .filter(([specifier]) => specifiers.has(specifier))
      .map(([specifier, file]) => ({ specifier, path: pathFrom(this.root, file), text: String(read(file)) }));
    return this.reread({ inlined });
  }

  private reread(changes: Partial<Project["input"]>): Project {
    const input = { ...this.input, ...changes };
    return new Project(this.provenance, readConfig(input) ?? this.config, input);
  }
}
