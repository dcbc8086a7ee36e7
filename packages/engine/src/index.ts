import { WeftworkError, type Diagnostic } from "./diagnostic.js";
import type { Facts } from "./facts.js";
import type { Plan } from "./plan.js";
import type { AdviceEntry, Query, Survey } from "./survey.js";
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

export interface PlanRequest {
  /** From the config's folder, with `/`. */
  path: string;
  /** The config's folder. */
  root: string;
  facts: Facts;
  inModulePackage: boolean;
  index?: Index;
  /** Specifiers to emit for the config's modules, where the output will not lie beside the source. */
  imports: Record<string, string>;
}

/** A module of aspects or mixins. */
export interface ConfigModule {
  /** As the config writes it. */
  specifier: string;
  /** The files that it may be, from the config's folder. A package has none. */
  candidates: string[];
}

type Outcome =
  | { outcome: "read"; modules: ConfigModule[]; advice: AdviceEntry[]; mayNeedIndex: boolean; hasLocalAdvice: boolean }
  | { outcome: "invalid"; diagnostics: Diagnostic[] }
  | { outcome: "needsLowering" };

let nextId = 0;
const release = new FinalizationRegistry((id: number) => ask({ drop: { id } }));

/** A valid config, which lives in the engine's memory. */
export class EngineConfig {
  private constructor(
    private readonly id: number,
    readonly modules: ConfigModule[],
    /** Outermost first. Plans and surveys name advice by its position here. */
    readonly advice: AdviceEntry[],
    readonly mayNeedIndex: boolean,
    /** The ready-made aspects are on, and their entry is not `indexed`. */
    readonly hasLocalAdvice: boolean,
  ) {
    release.register(this, id);
  }

  /** Gives nothing for a config that names aspect classes, which must be lowered to plain advice first. */
  static read({ name, content, environment, origins = [], probe }: ConfigInput): EngineConfig | undefined {
    const id = nextId++;
    const answer = ask<Outcome>({ read: { id, name, environment, origins, probe } }, content);
    if (answer.outcome === "invalid") throw WeftworkError.of(answer.diagnostics);
    if (answer.outcome === "needsLowering") return undefined;
    return new EngineConfig(id, answer.modules, answer.advice, answer.mayNeedIndex, answer.hasLocalAdvice);
  }

  checkModule(module: number, source: Uint8Array | undefined): Diagnostic[] {
    return ask({ checkModule: { id: this.id, module, exists: source !== undefined } }, source);
  }

  includes(path: string): boolean {
    return ask({ includes: { id: this.id, path } });
  }

  /** The kinds of join point to describe, or nothing where the file is to be left as it is. */
  interest(path: string, source: string): Kind[] | undefined {
    return ask<{ kinds: Kind[] } | null>({ interest: { id: this.id, path } }, source)?.kinds;
  }

  plan(request: PlanRequest, source: string): Plan {
    return ask({ plan: { id: this.id, ...request } }, source);
  }

  /** The advice that the file's path and text do not rule out. */
  possibleAdvice(path: string, source: string): number[] {
    return ask({ possibleAdvice: { id: this.id, path } }, source);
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
