import { createHash } from "node:crypto";
import path from "node:path";
import { EngineConfig, engineStamp, matchesGlobs, parseConfig, type ConfigInput } from "@weftwork/engine";
import { mayDeclareAnnotations } from "./annotation-declarations.js";
import { isFile, toPosix } from "./files.js";
import { includedFiles } from "./included.js";
import type { Sources } from "./modules.js";
import { ProjectIndex } from "./project-index.js";
import { needsIndex } from "./ready-made.js";

/** A loaded config, and the folder that its paths start at. */
export class Project {
  readonly index: ProjectIndex;
  /** The config as JSON with only plain advice, which the SWC plugin can read. */
  readonly json: string;
  readonly environment: string;

  constructor(
    readonly root: string,
    /** There is none for a config in the plugin's options. */
    readonly file: string | undefined,
    readonly config: EngineConfig,
    private readonly input: ConfigInput & { content: string },
    /** What `json` was made from. */
    readonly sources: Sources,
    /** It is a script or names aspect classes, so the included files were searched for `annotation()`. */
    private readonly isLowered = input.origins !== undefined,
  ) {
    this.index = new ProjectIndex(root, config);
    this.json = input.content;
    this.environment = input.environment;
  }

  /** As pointcuts and signatures have it. */
  pathOf(file: string): string {
    return toPosix(path.relative(this.root, file));
  }

  /** For a host's cache key. It is the same from any folder. */
  get stamp(): string {
    return createHash("sha256").update([engineStamp(), this.environment, this.json].join("\0")).digest("hex");
  }

  /** The files on disk that it would weave. */
  includedFiles(): string[] {
    return includedFiles(this.root, this.config, this.json);
  }

  /** The file behind each of the config's modules that is one, by its specifier. */
  moduleFiles(): Map<string, string> {
    return new Map(
      this.config.modules.flatMap(({ specifier, candidates }) => {
        const file = candidates.map((candidate) => path.join(this.root, candidate)).find(isFile);
        return file ? [[specifier, file]] : [];
      }),
    );
  }

  /** Why no advice at all can be in the file, if that is so. */
  whyLeftOut(file: string): string | undefined {
    const place = this.pathOf(file);
    if (this.config.includes(place)) return undefined;
    if ([...this.moduleFiles().values()].includes(file)) return "an aspect's module is never woven";
    const { include, exclude = [] } = parseConfig("", this.json).value as { include?: string[]; exclude?: string[] };
    if (matchesGlobs(exclude, place)) return '"exclude" has this file';
    const folder = include?.find((glob) => place.startsWith(`${glob.replace(/^\.\/|\/$/g, "")}/`));
    const hint = folder ? `; for all in a folder, write "${folder.replace(/\/$/, "")}/**"` : "";
    return `"include" does not have this file${hint}`;
  }

  /** The packages that `include` names in full. */
  includedPackages(): string[] {
    const { include = [] } = parseConfig("", this.json).value as { include?: string[] };
    return include.flatMap((glob) => /^[^!].*?(?<=node_modules\/)((?:@[^/]+\/)?[^/]+)/.exec(glob)?.[1] ?? []);
  }

  /** Whether the file has gained its first `annotation()` or `@History` since the config was loaded. */
  overlooks(file: string, source: string): boolean {
    if (this.config.hasLocalAdvice && needsIndex(source) && this.config.includes(this.pathOf(file))) return true;
    const isUnread = this.isLowered && !this.sources.has(file);
    return isUnread && mayDeclareAnnotations(source) && this.includedFiles().includes(file);
  }

  /** The same, with a pointcut as one more advice. */
  withProbe(probe: string): Project {
    return this.reread({ probe });
  }

  /** The same, from JSON that was made from this one's. Messages keep their places in what was written. */
  withContent(content: string): Project {
    return this.reread({ content, origins: this.input.origins ?? [[this.input.name, this.json]] });
  }

  private reread(changes: Partial<Project["input"]>): Project {
    const input = { ...this.input, ...changes };
    return new Project(
      this.root,
      this.file,
      EngineConfig.read(input) ?? this.config,
      input,
      this.sources,
      this.isLowered,
    );
  }
}
