import type {
  Answers,
  ConfigOutline,
  Description,
  Diagnostic,
  Doubt,
  Facts,
  FileName,
  Interest,
  LeftOut,
  Read,
  Requests,
  Subject,
  SurveyText,
  WeaveText,
} from "./boundary.js";
import { ask, instance, sound, type Content } from "./wasm.js";

export interface ConfigInput extends Omit<Read, "id"> {
  content: Content;
}

export interface ModuleFile {
  path: string;
  content: Content;
}

/** The requests that are about a config. */
type Own = { [Name in keyof Requests]: Requests[Name] extends { id: number } ? Name : never }[keyof Requests];

let nextId = 0;
const release = new FinalizationRegistry((id: number) => ask("drop", { id }));

/** A valid config, which lives in the engine's memory. */
export type EngineConfig = Handle & Readonly<ConfigOutline>;

/** Gives nothing for a config that names aspect classes, which must be lowered to plain advice first. */
export function readConfig(input: ConfigInput): EngineConfig | undefined {
  const handle = new Handle(input);
  const outline = handle.read();
  return outline ? Object.assign(handle, outline) : undefined;
}

class Handle {
  private readonly id = nextId++;
  /** The instance that has read it. */
  private holder: object | undefined;

  constructor(private readonly input: ConfigInput) {
    release.register(this, this.id);
  }

  read(): ConfigOutline | null {
    const { content, name, environment, lowering, probe, inlined } = this.input;
    this.holder = instance();
    return sound(ask("read", { id: this.id, name, environment, lowering, probe, inlined }, content, name)[0]);
  }

  /** `file` is that of the module at this position, if one was found. */
  checkModule(module: number, file: ModuleFile | undefined): Diagnostic[] {
    return this.ask("checkModule", { module, path: file?.path }, file?.content)[0];
  }

  asyncAdvice(module: number, { path, content }: ModuleFile): number[] {
    return this.ask("asyncAdvice", { module, path }, content)[0];
  }

  /** Gives each the level that the user wants, and drops those that are silenced: in the config, or in `file`. */
  applyRules(diagnostics: Diagnostic[], file?: ModuleFile): Diagnostic[] {
    if (diagnostics.length === 0) return [];
    return this.ask("applyRules", { diagnostics, file: file?.path }, file?.content)[0];
  }

  /** About the config itself, and the aspects that it leaves out of this environment. */
  warnings(doubt: Doubt): Diagnostic[] {
    return this.ask("warnings", { doubt })[0];
  }

  /** Nothing for a file that is included. */
  leftOut(name: FileName): LeftOut | undefined {
    return this.ask("leftOut", { name })[0] ?? undefined;
  }

  /** Nothing where the file is to be left as it is, with nothing to say about it. */
  interest(name: FileName, source: string): Interest | undefined {
    return this.ask("interest", { name }, source, name.path)[0] ?? undefined;
  }

  /** Whether the text leaves it open that a guard is written in the file. */
  mayHaveGuard(source: string): boolean {
    return this.ask("mayHaveGuard", {}, source)[0];
  }

  /** The advice that the file's path and text do not rule out. */
  possibleAdvice(name: FileName, source: string): number[] {
    return this.ask("possibleAdvice", { name }, source, name.path)[0];
  }

  describe(path: string, source: string): Description {
    return sound(this.ask("describe", { path }, source, path)[0]);
  }

  plan(subject: Subject, source: string, facts: Facts): Answers["plan"] {
    return this.ask("plan", { subject, facts }, source, subject.name.path)[0];
  }

  survey(request: Omit<SurveyText, "id">, source: string): Answers["survey"] {
    return this.ask("survey", request, source, request.subject.name.path)[0];
  }

  weave(request: Omit<WeaveText, "id">, source: string): [Answers["weave"], code: string] {
    return this.ask("weave", request, source, request.subject.name.path);
  }

  private ask<Name extends Own>(
    name: Name,
    request: Omit<Requests[Name], "id">,
    content?: Content,
    file?: string,
  ): [Answers[Name], string] {
    if (this.holder !== instance()) this.read();
    return ask(name, { id: this.id, ...request } as Requests[Name], content, file);
  }
}
