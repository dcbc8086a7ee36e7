// What the engine asks a weaver to do. `crates/engine/src/plan/edits.rs` has the same types, and explains them.
import type { Diagnostic } from "./diagnostic.js";
import type { Span } from "./facts.js";

export type Template = number;

export interface Plan {
  diagnostics: Diagnostic[];
  needsIndex: Diagnostic | null;
  code: string;
  isModule: boolean;
  advised: number[];
  annotated: number[];
  classes: ClassEdit[];
  functions: FunctionEdit[];
  keys: KeyEdit[];
  writes: WriteEdit[];
  chains: ChainEdit[];
  declarations: DeclarationEdit[];
  handlers: HandlerEdit[];
  statements: StatementEdit[];
  comments: CommentEdit[];
}

export interface ClassEdit {
  index: number;
  declare: Template | null;
  first: Template | null;
  last: Template | null;
  decorator: Template | null;
  erased: number[];
  captured: [at: number, Template][];
  inserted: { at: number; after: boolean; code: Template }[];
}

export interface FunctionEdit {
  index: number;
  at: number;
  body: Template;
  standIns: string[] | null;
  rest: string | null;
  onCall: Template | null;
  afterSuper: boolean;
  returns: Template | null;
  superCall: Template | null;
  newTarget: Template | null;
  dropsStrict: boolean;
}

export interface KeyEdit {
  span: Span;
  code: Template;
  declare: Template | null;
}

export interface WriteEdit {
  index: number;
  code: Template;
  declare: Template | null;
  default: Template | null;
}

export interface ChainEdit {
  index: number;
  links: number;
  code: Template;
  declare: Template | null;
}

export interface DeclarationEdit {
  index: number;
  code: Template;
  declare: Template | null;
  renames: string[];
  defaults: (Template | null)[];
  item: string | null;
}

export interface HandlerEdit {
  index: number;
  code: Template;
  parameter: string | null;
}

export interface StatementEdit {
  index: number;
  code: Template;
  wrapsValue: boolean;
}

export interface CommentEdit {
  index: number;
  text: string | null;
}
