import { WeftworkError, type Diagnostic } from "./diagnostic.js";
import type { Facts } from "./facts.js";
import type { Plan } from "./plan.js";
import type { AdviceEntry, AnnotateEntry, Query, Survey } from "./survey.js";
import { ask } from "./wasm.js";

export * from "./diagnostic.js";
export type * from "./facts.js";
export type * from "./plan.js";
export type * from "./survey.js";
export { engineStamp } from "./wasm.js";

export const KINDS = [
  "execution",
  "call",
  "get",
  "set",
  "local",
  "handler",
  "statement",
  "staticinitialization",
] as const;
export type Kind = (typeof KINDS)[number];

export interface ConfigInput {
  /** What diagnostics call it. */
  name: string;
  content: string | Uint8Array;
  environment: string;
  /** The scripts that `content` was made from. Faults are shown there. */
  origins?: [name: string, text: string][];
  /** A pointcut to add as the last advice. */
  probe?: string;
}

/** Where a name comes from. */
export type Home =
  | { form: "global" }
  | { form: "file"; path: string; id: number | null }
  | { form: "import"; module: string; export: string };

/** One declaration of a file. */
export interface Summary {
  key: string;
  name: string | null;
  supertypes: Home[];
  uses: Home[];
  declaration: unknown;
}

/** What one file needs to know about the declarations of others. */
export interface Index {
  links: Record<string, string | null>;
  declarations: Record<string, unknown>;
}

/** The one identity of a source file. `crates/engine/src/file_name.rs` explains it. */
export interface FileName {
  path: string;
  links: string[];
  location?: string;
  isAspect: boolean;
}

export interface Interest {
  /** The kinds of join point to describe. */
  kinds: Kind[];
  /** The file is only looked at for what it asks for in vain. It is no fault if it cannot be parsed. */
  isLeftOut: boolean;
}

/** Why the config does not weave a file, and what to do so that it does. */
export interface LeftOut {
  scope: { form: "aspect" | "excluded" | "dependency" | "outside" | "nearly" };
  cause: string;
  remedy: string;
}

/** How sure a build is of its environment. `crates/engine/src/config/environment.rs` explains it. */
export interface Doubt {
  assumed?: string;
  rival?: [name: string, source: string];
}

export interface PlanRequest {
  name: FileName;
  /** The config's folder. */
  root: string;
  facts: Facts;
  inModulePackage: boolean;
  index?: Index;
  /** The supertypes of the file's classes, where a guard could be lost. */
  bases?: Index;
  /** Specifiers to emit for the config's modules, where the output will not lie beside the source. */
  imports: Record<string, string>;
}

/** A module of aspects or mixins. */
export interface ConfigModule {
  /** As the config writes it. */
  specifier: string;
  /** The files that it may be, from the config's folder. A package has none. */
  candidates: string[];
  /** Those that the config takes from it. */
  exports: string[];
}

interface Outline {
  modules: ConfigModule[];
  advice: AdviceEntry[];
  annotate: AnnotateEntry[];
  globs: { include: string[] | null; others: string[] };
  hasGuards: boolean;
  mayNeedIndex: boolean;
  awaitedAnnotations: string[];
}

type Outcome =
  ({ outcome: "read" } & Outline) | { outcome: "invalid"; diagnostics: Diagnostic[] } | { outcome: "needsLowering" };

let nextId = 0;
const release = new FinalizationRegistry((id: number) => ask({ drop: { id } }));

/** A valid config, which lives in the engine's memory. */
export class EngineConfig implements Outline {
  readonly modules: ConfigModule[];
  /** Outermost first. Plans and surveys name advice, and `annotate` entries, by their position here. */
  readonly advice: AdviceEntry[];
  readonly annotate: AnnotateEntry[];
  /** `others` are those of `exclude` and the pointcuts. */
  readonly globs: Outline["globs"];
  readonly hasGuards: boolean;
  readonly mayNeedIndex: boolean;
  /** The annotations that aspects with `"indexed": "auto"` wait for. */
  readonly awaitedAnnotations: string[];

  private constructor(
    private readonly id: number,
    outline: Outline,
  ) {
    ({
      modules: this.modules,
      advice: this.advice,
      annotate: this.annotate,
      globs: this.globs,
      hasGuards: this.hasGuards,
      mayNeedIndex: this.mayNeedIndex,
      awaitedAnnotations: this.awaitedAnnotations,
    } = outline);
    release.register(this, id);
  }

  /** Gives nothing for a config that names aspect classes, which must be lowered to plain advice first. */
  static read({ name, content, environment, origins = [], probe }: ConfigInput): EngineConfig | undefined {
    const id = nextId++;
    const answer = ask<Outcome>({ read: { id, name, environment, origins, probe } }, content);
    if (answer.outcome === "invalid") throw WeftworkError.of(answer.diagnostics);
    if (answer.outcome === "needsLowering") return undefined;
    return new EngineConfig(id, answer);
  }

  checkModule(module: number, source: Uint8Array | undefined): Diagnostic[] {
    return ask({ checkModule: { id: this.id, module, exists: source !== undefined } }, source);
  }

  /** About the config itself, and the aspects that it leaves out of this environment. */
  warnings(doubt: Doubt): Diagnostic[] {
    return ask({ warnings: { id: this.id, doubt } });
  }

  /** Nothing for a file that is included. */
  leftOut(name: FileName): LeftOut | undefined {
    return ask<LeftOut | null>({ scope: { id: this.id, name } }) ?? undefined;
  }

  /** Nothing where the file is to be left as it is, with nothing to say about it. */
  interest(name: FileName, source: string): Interest | undefined {
    return ask<Interest | null>({ interest: { id: this.id, name } }, source) ?? undefined;
  }

  plan(request: PlanRequest, source: string): Plan {
    return ask({ plan: { id: this.id, ...request } }, source);
  }

  /** The advice that the file's path and text do not rule out. */
  possibleAdvice(name: FileName, source: string): number[] {
    return ask({ possibleAdvice: { id: this.id, name } }, source);
  }

  survey(request: PlanRequest, source: string, query: Query): Survey {
    return ask({ plan: { id: this.id, ...request, query } }, source);
  }

  summarize(path: string, source: string, facts: Facts): Summary[] {
    return ask({ summarize: { id: this.id, path, facts } }, source);
  }
}

/** Decodes a JSON config as the engine does: with comments and trailing commas, in UTF-8 or UTF-16. */
export function parseConfig(name: string, content: string | Uint8Array): { value: unknown; text: string } {
  const answer = ask<{ json: string; text: string } | { diagnostic: Diagnostic }>({ parse: { name } }, content);
  if ("diagnostic" in answer) throw WeftworkError.of([answer.diagnostic]);
  return { value: JSON.parse(answer.json), text: answer.text };
}

/** `named` is the path that the plugin's options gave, if any. */
export function configNotFound(named?: string): WeftworkError {
  return WeftworkError.of([ask<Diagnostic>({ notFound: { named } })]);
}

export function secondConfig(ignored: string, used: string): Diagnostic {
  return ask({ secondConfig: { ignored, used } });
}

export function needsFileName(): WeftworkError {
  return WeftworkError.of([ask<Diagnostic>({ needsFileName: {} })]);
}

/** What the SWC plugin compares to tell that a file has changed. */
export function fingerprint(bytes: Uint8Array): string {
  return ask({ fingerprint: {} }, bytes);
}

export function matchesGlobs(globs: string[], path: string): boolean {
  return ask({ glob: { globs, path } });
}
