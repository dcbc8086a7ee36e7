// What a weaver tells the engine about one file. `crates/engine/src/facts.rs` has the same types, and explains them.

export type Span = [start: number, end: number];

export type Modifier =
  "export" | "public" | "protected" | "private" | "static" | "readonly" | "async" | "generator" | "get" | "set";

export interface Facts {
  utf16: true;
  comments: Span[];
  moduleSyntax: boolean;
  imports: [local: string, Import][];
  exported: string[];
  exportedKeys: string[];
  classes: ClassFact[];
  functions: FunctionFact[];
  writes: WriteFact[];
  chains: ChainFact[];
  declarations: DeclarationFact[];
  handlers: HandlerFact[];
  statements: StatementFact[];
}

export interface Import {
  module: string;
  name: string;
}

export interface Context {
  class?: number;
  function?: number;
  this: "absent" | "unknown" | "instance" | "class" | "unready";
  strict?: boolean;
  once?: boolean;
  inWith?: boolean;
  block: Span;
}

export interface Marks {
  anchors: number[];
  decorators?: { span: Span; callee: Reference; argumentsAt?: number; hasSeveralArguments?: boolean }[];
}

export type Reference =
  | { form: "unknown" | "this" | "super" }
  | { form: "typed"; span: Span; name?: string }
  | { form: "instance"; of: Reference; name?: string }
  | { form: "name"; name: string; binding: "global" | "topLevel" | "local"; import?: Import }
  | { form: "member"; object: Reference; name: string };

export type Key = { form: "name"; name: string; private: boolean } | { form: "computed"; span: Span };

export interface ClassFact {
  span: Span;
  at?: number;
  name?: string;
  ambient: boolean;
  isExpression: boolean;
  extends?: Reference;
  implements: Span[];
  marks: Marks;
  fields: FieldFact[];
  context: Context;
}

export interface FieldFact {
  span: Span;
  at: number;
  key: Key;
  modifiers: Modifier[];
  type?: Span;
  value?: Reference;
  marks: Marks;
}

export interface FunctionFact {
  span: Span;
  at: number;
  form: "function" | "arrow" | "method" | "constructor";
  key?: Key;
  ownName?: string;
  isVariable?: boolean;
  memberOf?: number;
  modifiers: Modifier[];
  marks: Marks;
  parameters: ParameterFact[];
  returnType?: Span;
  context: Context;
  body?: BodyFact;
}

export interface ParameterFact {
  name?: string;
  span: Span;
  type?: Span;
  hasDefault?: boolean;
  isRest?: boolean;
  isProperty?: boolean;
  modifiers?: Modifier[];
  marks: Marks;
}

export interface BodyFact {
  usesArguments?: boolean;
  usesSuper?: boolean;
  usesNewTarget?: boolean;
  usesEval?: boolean;
  usesWith?: boolean;
  saysStrict?: boolean;
  isRemote?: boolean;
  hidesArguments?: boolean;
  declaresFunctions?: boolean;
  clashesWithParameters?: boolean;
  redeclaredParameters?: number;
  hasPlainSuperCall?: boolean;
}

export interface WriteFact {
  start: number;
  at: number;
  form: "assign" | "prefix" | "postfix" | "target" | "field" | "managedField" | "parameterProperty";
  operator?: string;
  object?: Reference;
  key?: Key;
  variable?: VariableFact;
  namesValue?: boolean;
  context: Context;
}

export interface VariableFact {
  name: string;
  at: number;
  type?: Span;
  marks: Marks;
  namesValue?: boolean;
}

export interface DeclarationFact {
  isVar: boolean;
  isPattern: boolean;
  inLoopHead: boolean;
  tangled: boolean;
  variables: VariableFact[];
  value?: Reference;
  reads: [key: string, at: number][];
  context: Context;
}

export interface ChainFact {
  base: Reference;
  baseSpan: Span;
  links: LinkFact[];
  deletes: boolean;
  context: Context;
}

export interface LinkFact {
  at: number;
  end: number;
  form: "member" | "call" | "new" | "template";
  key?: Key;
  argumentCount?: number;
  optional: boolean;
  shortCircuits: boolean;
  cast?: Span;
}

export interface HandlerFact {
  at: number;
  isPattern: boolean;
  hasParameter: boolean;
  context: Context;
}

export interface StatementFact {
  span: Span;
  form: "other" | "expression" | "variable" | "variables" | "definition";
  awaits?: boolean;
  escapes?: boolean;
  namesValue?: string;
  context: Context;
}
