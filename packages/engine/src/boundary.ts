// Made from crates/boundary by `npm run generate`. Do not edit.

/** What is nested more than `MAX_TYPE_DEPTH` deep is `Other`. */
export type TypeForm =
  | ("tuple" | "function" | "other")
  | {
      named: [string, TypeForm[]];
    }
  | {
      array: TypeForm;
    }
  | {
      union: TypeForm[];
    }
  | {
      intersection: TypeForm[];
    }
  | {
      mapped: TypeForm;
    }
  | "literal";

export type Code =
  | "cannot-inline"
  | "computed-values"
  | "config-not-found"
  | "file-access"
  | "host-setup"
  | "internal-error"
  | "invalid-config"
  | "invalid-option"
  | "invalid-pointcut"
  | "missing-index"
  | "missing-package"
  | "stale-compilation"
  | "syntax-error"
  | "advice-before-super"
  | "advice-not-woven"
  | "annotation-in-prose"
  | "annotation-without-effect"
  | "aspect-left-out"
  | "aspects-not-listed"
  | "assumed-environment"
  | "async-advice"
  | "bind-order"
  | "constructor-name"
  | "declared"
  | "decorator-before-guard"
  | "extra-argument"
  | "file-left-out"
  | "function-inspected"
  | "guard-as-value"
  | "guard-not-inherited"
  | "hidden-arguments"
  | "ignored-annotation"
  | "invalid-ignore"
  | "missing-export"
  | "missing-module"
  | "misspelt-annotation"
  | "non-literal-argument"
  | "react-tooling"
  | "repeated-annotation"
  | "runtime-package"
  | "second-config"
  | "trailing-annotation"
  | "undecided-match"
  | "unguarded-member"
  | "unknown-parameter"
  | "unknown-type"
  | "unmatched-advice"
  | "unsettled-promise"
  | "untestable-type"
  | "unwoven-code"
  | "wrong-target"
  | "yielded-annotation";

export type Severity = "error" | "warning";
/** An argument of a decorator, as far as the source spells it out. What is nested more than `MAX_VALUE_DEPTH` deep is `Computed`. */
export type Argument =
  | ("undefined" | "null" | "computed")
  | {
      bool: boolean;
    }
  | {
      number: number;
    }
  | {
      string: string;
    }
  | {
      array: Argument[];
    }
  | {
      object: [string | null, Argument][];
    };

export type Binding = "global" | "topLevel" | "local";

export type BlockForm = "module" | "instance" | "frontmatter" | "inline";
/** The writes that the compiler finds by their spelling, to update the page after them. */
export type Reactive = ("none" | "all") | "stores";
/** What the source says that an expression is. */
export type Reference =
  | {
      form: "unknown";
    }
  | {
      form: "this";
    }
  | {
      form: "super";
    }
  | {
      form: "typed";
      name?: string | null;
      type: TypeFact;
    }
  | {
      form: "instance";
      name?: string | null;
      of: Reference;
    }
  | {
      binding: Binding;
      form: "name";
      import?: Import | null;
      name: string;
    }
  | {
      form: "member";
      name: string;
      object: Reference;
    };
/** Start and end offsets in the source. */
export type Span = [number, number];

export type This = ("instance" | "class") | "absent" | "unknown" | "unready";

export type LinkForm = "member" | "call" | "new" | "template";

export type Key =
  | {
      form: "none";
    }
  | {
      form: "name";
      name: string;
      private: boolean;
    }
  | {
      form: "computed";
      span: Span;
      /** The `iterator` of `[Symbol.iterator]`. */
      symbol?: string | null;
    };

export type UrlArgument = "relative" | "url";

export type CheckedShape =
  | "other"
  | {
      named: [number, CheckedShape[]];
    }
  | {
      array: CheckedShape;
    }
  | {
      union: CheckedShape[];
    };

export type Modifier =
  "export" | "public" | "protected" | "private" | "static" | "readonly" | "async" | "generator" | "get" | "set";

export type FunctionForm = "function" | "arrow" | "method" | "constructor";

export type StatementForm = "other" | "expression" | "variable" | "variables" | "definition";

export type WriteForm = ("assign" | "prefix" | "postfix" | "field" | "parameterProperty") | "target" | "managedField";

export type Kind = "execution" | "call" | "get" | "set" | "local" | "handler" | "statement" | "staticinitialization";

export type Kinds = Kind[];
/** The messages that the SWC plugin gives too. */
export type Message =
  | "needsFileName"
  | {
      notFound: {
        named?: string | null;
      };
    }
  | {
      secondConfig: {
        ignored: string;
        used: string;
      };
    };

export type Query =
  | "advised"
  | {
      line: number;
    }
  | {
      nearest: number[];
    };
/** In the order that they nest inside one aspect, outermost first. */
export type When = "around" | "before" | "after" | "afterReturning" | "afterThrowing";
/** Where the guards of a file's base classes are looked for. */
export type Bases = "inProject" | "inPackagesToo";

export type TypeRole = "other" | "holder" | "callee" | "record" | "value";

export type Export = string | Import;

export type Home =
  | {
      form: "global";
    }
  | {
      form: "file";
      id: number | null;
      path: string;
    }
  | {
      export: string;
      form: "import";
      module: string;
    }
  | {
      form: "checked";
      position: number;
    };
/** The most that a text has of what a compiler takes away. */
export type Extras = "none" | "decorators" | "types";

export type Scope =
  | {
      form: "included";
    }
  | {
      form: "aspect";
    }
  | {
      form: "excluded";
    }
  | {
      form: "dependency";
    }
  | {
      form: "outside";
    }
  | {
      form: "nearly";
      glob: string;
      meant: string;
    };
/** What to add to the subject before asking again. */
export type Need =
  | ("inModulePackage" | "asyncAdvice")
  | {
      bases: Supertypes;
    }
  | {
      index: [string, Import][];
    };

export interface AliasFact {
  name: string;
  parameters: TypeParameter[];
  target: TypeForm;
}

export interface TypeParameter {
  /** `Other` where it has none. */
  default: TypeForm;
  name: string;
}
/**
 * Gives diagnostics the levels that the config asks for, and drops those that it or a comment silences. A comment counts
 * in the config, and in the source file whose bytes and name are given. */
export interface ApplyRules {
  diagnostics: Diagnostic[];
  file?: string | null;
  id: number;
}

export interface Diagnostic {
  cause: string;
  code: Code;
  fix: Fix | null;
  /** As an error, it cannot be lowered or silenced. */
  isAboutGuard: boolean;
  location: Location;
  /** Place, cause, code frame and remedy, ready to print. */
  message: string;
  related: Related[];
  remedy: string;
  severity: Severity;
}
/** Text to put in the place of a range. */
export interface Fix {
  location: Location;
  text: string;
}
/** A file, or a range of one. Lines and columns count from 1, and columns count characters. The end is after the last. */
export interface Location {
  column: number | null;
  endColumn: number | null;
  endLine: number | null;
  file: string;
  line: number | null;
}
/** Another place that has a part in the problem. */
export interface Related {
  label: string;
  location: Location;
}

export type AskExtras = Record<string, never>;

export interface AskInterest {
  id: number;
  name: FileName;
}
/** Paths start at the config's folder, and use `/`. */
export interface FileName {
  /** It is an aspect's module that the config names in a way that only a resolver can follow. */
  isAspect: boolean;
  /** The paths through links by which the project reaches it. */
  links: string[];
  /** Where the host has it, if that is not `path`. Its imports start there. */
  location?: string | null;
  /** With links followed. Signatures and messages have this one. */
  path: string;
}

export interface AskOutline {
  path: string;
}
/** The file behind one of the config's modules. */
export interface AspectFile {
  /** From the config's folder. */
  path: string;
  /** As the config writes it. */
  specifier: string;
  text: string;
}
/** The bytes are those of a module of the config. */
export interface AsyncAdvice {
  id: number;
  module: number;
  path: string;
}
/** Its source has blanks in place of all that comes before it in the file. */
export interface Block {
  form: BlockForm;
  /** Its position among the file's blocks. They share a scope with each other and with the compiler's own names. */
  index: number;
  reactive: Reactive;
}
/** What a function's code does that limits how it can be moved. */
export interface BodyFact {
  /** It assigns a macro's value, as in Svelte's `this.x = $state(0)`. */
  assignsMacro?: boolean;
  /** It calls a function or method whose name is `use` and then a capital or a digit. */
  callsHook?: boolean;
  /** It declares a name that its parameters bind or mention. */
  clashesWithParameters?: boolean;
  /** It has a function declaration at its top level, which a block would treat differently. */
  declaresFunctions?: boolean;
  /** The strings that it starts with. */
  directives?: string[];
  /** It ends by giving an object literal, a function, a class or a `new`. React Compiler takes that for no component. */
  givesObject?: boolean;
  /** These two take in all nested functions. */
  hasJsx?: boolean;
  /** The constructor calls `super()` in one statement of its own, and nothing before that needs a later declaration. */
  hasPlainSuperCall?: boolean;
  /** It has a JSX element such as `<this.Row />`. This and the three above take in nested arrows. */
  hasThisInJsx?: boolean;
  /** It declares a name `arguments`, as sloppy code may. */
  hidesArguments?: boolean;
  /** An async function under React's `"use server"` or `"use cache"`. Frameworks refuse `this` and `arguments` there. */
  isRemote?: boolean;
  /** It names `arguments` itself, or has a direct `eval` with a string or template among its arguments that has that word. */
  namesArguments?: boolean;
  /** The same for `new.target`. */
  namesNewTarget?: boolean;
  /** How many parameters it declares again with `var`. */
  redeclaredParameters?: number;
  saysStrict?: boolean;
  /** These five take in nested arrows. Direct `eval` counts as a use of `arguments`. */
  usesArguments?: boolean;
  /**
   * It may read `arguments.callee`: it has a use of `arguments`, and also a property, key or string that is just `callee`. The
   * word in the string of a direct `eval` counts too. A variable or parameter of that name does not.
   */
  usesCallee?: boolean;
  usesEval?: boolean;
  usesNewTarget?: boolean;
  /** It is a function expression, and uses the name that it gives itself. */
  usesOwnName?: boolean;
  usesSuper?: boolean;
  usesThis?: boolean;
  usesWith?: boolean;
}

export interface CalledName {
  at: number;
  import?: Import | null;
  name: string;
}

export interface Import {
  module: string;
  /** An export, `default`, or `*` for the whole module. */
  name: string;
}

export interface CallerRead {
  /** Where `caller` is written. */
  at: number;
  /** The position of the function whose caller is asked for. */
  function: number;
}
/** A run of property reads and calls, such as `a.b?.c(d)`. */
export interface ChainFact {
  base: Reference;
  /** The name that the base is, or `this` or `super`, if nothing is around it: no parentheses, cast or `!`. */
  baseName?: string | null;
  baseSpan: Span;
  context: Context;
  /** It is the operand of `delete`. */
  deletes: boolean;
  links: LinkFact[];
  /** How many of its first links are the call of a compiler's macro, and must stay as they are spelled. */
  macroLinks: number;
}
/** A type as it is written. Parentheses and `readonly` around it do not show in its form. */
export interface TypeFact {
  form: TypeForm;
  span: Span;
}
/** What surrounds a place. */
export interface Context {
  /** The nearest block or function. For the top level it starts at 0 and has no end. */
  block: Span;
  class?: number | null;
  function?: number | null;
  inWith?: boolean;
  /** Runs at most once: outside all functions, loops and field initialisers. */
  once?: boolean;
  /** Strict whether or not the file is: in a class, or in a function that says so. */
  strict?: boolean;
  this: This;
}

export interface LinkFact {
  /** `None` where an argument is spread. */
  argumentCount?: number | null;
  /** Where a member's name or key is written. For a call, that of its callee. */
  at: number;
  /** The type that its result is cast to. */
  cast?: TypeFact | null;
  end: number;
  form: LinkForm;
  key?: Key;
  /** It starts with `?.`. */
  optional: boolean;
  /** It is skipped when an earlier `?.` meets nothing. Parentheses end that. */
  shortCircuits: boolean;
  /** Its first argument names a file for a bundler. */
  url?: UrlArgument | null;
}
/** Whether one of the config's modules exports what the config takes from it. The config's `rules` are not applied. */
export interface CheckModule {
  id: number;
  module: number;
  /** Of the file that the bytes are from. There is none if no file was found. */
  path?: string | null;
}
/** A type is named by its position in `types`, and a place by the byte offset of its name. */
export interface Checked {
  /** Of each function or class that is called by a name of its own. */
  callees: {
    [k: string]: Owners;
  };
  /** Of each property that is read, written or called. */
  members: {
    [k: string]: Owners;
  };
  /** Of functions and calls. */
  signatures: {
    [k: string]: CheckedSignature;
  };
  types: CheckedType[];
  /** Of properties and variables. */
  values: {
    [k: string]: CheckedShape;
  };
}
/** There is none for a receiver of type `any` or `unknown`. */
export interface Owners {
  /** For each member of a union: its type, then the others by which the member can be known. */
  alternatives: number[][];
  /** The receiver is the class itself. */
  isStatic: boolean;
  /** The value of a computed key, where it is a constant. */
  names: string[];
}

export interface CheckedSignature {
  parameters: CheckedShape[];
  returns: CheckedShape;
}
/** A type with no name stands for the file or module that declares a function. */
export interface CheckedType {
  /** From the config's folder. The language's own types have none. */
  file?: string | null;
  /** Which of the file's declarations it is. */
  id?: number | null;
  isClass: boolean;
  /** The package or built-in module that declares it. */
  module?: string | null;
  name: string;
  supertypes: number[];
}
/** A class, or an interface. */
export interface ClassFact {
  /** An interface or a `declare class`, of which nothing is left at run time. */
  ambient: boolean;
  /** Where the name is written. */
  at?: number | null;
  context: Context;
  extends?: Reference | null;
  fields: FieldFact[];
  /** What a class implements, or an interface extends. */
  implements: TypeFact[];
  isExpression: boolean;
  marks: Marks;
  name?: string | null;
  span: Span;
}

export interface FieldFact {
  at: number;
  key: Key;
  /** Set where it has a value that is no function, class, literal, array, object or `new`, and so may turn out to be a function. */
  madeFrom?: Ingredients | null;
  marks: Marks;
  modifiers: Modifier[];
  span: Span;
  type?: TypeFact | null;
  value?: Reference;
}
/** What an expression is made from. */
export interface Ingredients {
  /** It calls a method named `bind`. */
  binds: boolean;
  /** The last name of each name or path that is the value itself, a branch of it, or an argument of a call in it. */
  names: string[];
}
/** Where annotations on something can be written. */
export interface Marks {
  /** The comments just before these offsets count. */
  anchors: number[];
  decorators?: DecoratorFact[];
}

export interface DecoratorFact {
  /** A spread is `Computed`. */
  arguments: Argument[];
  callee: Reference;
  /** It has more than one, or spreads them. */
  hasSeveralArguments?: boolean;
  /** From the `@` on. */
  span: Span;
  /** Its arguments use the name of the class that it is in or on, so they cannot be evaluated before that is defined. */
  usesOwnClass?: boolean;
  /** Its arguments use a `#name`. */
  usesPrivateName?: boolean;
}
/** One declarator of `var`, `let`, `const` or `using`. */
export interface DeclarationFact {
  context: Context;
  inLoopHead: boolean;
  /**
   * It is a `const` of one name, outside the head of a loop, that an enum or a hoisted call uses, also through other such
   * constants. Those are not woven, and a compiler must see its value.
   */
  isFixed?: boolean;
  isPattern: boolean;
  isVar: boolean;
  /** The keys that an object pattern reads from the value, with their offsets. */
  reads: [string, number][];
  /** The pattern, or what a loop runs over, mentions one of the variables. */
  tangled: boolean;
  value?: Reference;
  variables: VariableFact[];
}

export interface VariableFact {
  at: number;
  /** Its first value is the result of a call, and this is the last name of the callee. It is set only for a hook. */
  fromHook?: string | null;
  marks: Marks;
  name: string;
  namesValue?: boolean;
  type?: TypeFact | null;
}

export interface Describe {
  id: number;
  /** From the config's folder. */
  path: string;
}
/** How sure a build is of its environment. */
export interface Doubt {
  /** Nothing named the environment. This is what to do about that. */
  assumed?: string | null;
  /** Another name that the host has for it, and where that came from. */
  rival?: [string, string] | null;
}

export interface Drop {
  id: number;
}

export interface Facts {
  /** Each `type A = …`, and each `const A = b.c` whose value is a name or a path, which then is a `Named` type. */
  aliases: AliasFact[];
  /** Each call such as `a(…)` of a global, an import or a top-level name that is no decorator itself. Listed where `Interest` asks for them. */
  calledNames: CalledName[];
  /** Each `f.caller` inside a function named `f`, and each `arguments.callee.caller`. */
  callerReads: CallerRead[];
  chains: ChainFact[];
  classes: ClassFact[];
  /** In source order. */
  comments: Span[];
  declarations: DeclarationFact[];
  /** Top-level names that are exported. */
  exported: string[];
  /**
   * What Node's scan finds in a CommonJS file: `exports.a =`, `exports["a"] =`, `defineProperty(exports, "a"`, the same
   * on `module.exports`, and the keys of an object literal that is assigned to that.
   */
  exportedKeys: string[];
  /** The modules of `module.exports = require("a")`, `__exportStar(require("a"), …)` and `__export(require("a"))`. */
  exportedModules: string[];
  functions: FunctionFact[];
  handlers: HandlerFact[];
  /** It calls one of a test runner's `MACROS.mocks`, which is moved above the imports. */
  hasHoistedCall: boolean;
  /** Top-level imports and requires, by local name. */
  imports: [string, Import][];
  /**
   * A weaver has been over it. It takes `WovenJoinPoint` from `weftwork/runtime` or `weftwork-runtime/runtime` in any way, also
   * as a compiler leaves that, or has the statement `if (….length < 0) throw [_site, …]` of an inlined copy.
   */
  isWoven: boolean;
  /** The file has `import`, `export`, `import.meta` or top-level `await`. */
  moduleSyntax: boolean;
  /** Each `export { a as b }` that renames, and each `export { a } from "module"`. Those of types do not count. */
  passedOn: PassedOn[];
  /** Only those that follow a comment. */
  statements: StatementFact[];
  /** Where the text of a function or class may be taken. See `TextRead`. */
  textReads: TextRead[];
  /** All that the file imports or declares at its top level. */
  topLevel: string[];
  /** Offsets count UTF-16 units, not bytes. */
  utf16: boolean;
  writes: WriteFact[];
}

export interface FunctionFact {
  /** Where the name is written, or else where the function starts. */
  at: number;
  /** Overloads and abstract, declared and interface members have none. */
  body?: BodyFact | null;
  context: Context;
  form: FunctionForm;
  /** It is in the head of a `for` loop, with no block or function between the two. */
  inLoopHead?: boolean;
  /** It is the value of `this.name = …`. */
  isAssignedToThis?: boolean;
  /** Its key is not the `name` that the language gives it: it is assigned to a property or to `module.exports`. */
  isUnnamed?: boolean;
  /** It is a declaration, or the value of a variable. */
  isVariable?: boolean;
  key?: Key;
  marks: Marks;
  /** The class of which it is a member. */
  memberOf?: number | null;
  modifiers: Modifier[];
  /** The name that a function expression gives itself. */
  ownName?: string | null;
  /** The `X` of `X.prototype.f = …` or `const X = { f() {} }`. */
  owner?: string | null;
  parameters: ParameterFact[];
  /** The last name of the callee whose first argument it is, such as the `memo` of `React.memo(…)`. */
  passedTo?: string | null;
  returnType?: TypeFact | null;
  span: Span;
}

export interface ParameterFact {
  hasDefault?: boolean;
  /** It is an object pattern, and no rest parameter. */
  isObjectPattern?: boolean;
  isProperty?: boolean;
  isRest?: boolean;
  marks: Marks;
  /** Those of the property. */
  modifiers?: Modifier[];
  /** `None` for a destructuring pattern. */
  name?: string | null;
  /** The places in its pattern that a comment can be about. Only those that follow a doc comment with a tag are listed. */
  parts?: PatternPart[];
  /** The name or pattern, without type, default or dots. */
  span: Span;
  type?: TypeFact | null;
}
/** A property of an object pattern, the value after its colon, or an item of an array pattern. */
export interface PatternPart {
  /** The keys that lead to it. They end before the first array, rest, computed key, or key that is no identifier. */
  path: string[];
  start: number;
}

export interface HandlerFact {
  at: number;
  context: Context;
  hasParameter: boolean;
  isPattern: boolean;
}

export interface PassedOn {
  /** Where `name` is written. */
  at: number;
  exported: string;
  module?: string | null;
  /** Its name in this file, or in `module`. */
  name: string;
}

export interface StatementFact {
  /** It is `this.name = …`. */
  assignsField?: boolean;
  awaits?: boolean;
  context: Context;
  /** A `yield`, `return`, `break`, `continue` or `var` ties it to the code around it. */
  escapes?: boolean;
  form: StatementForm;
  namesValue?: string | null;
  span: Span;
}
/**
 * A function, a class, or a path of plain names such as `helpers.run` or `this.run`, in one of these places:
 *
 * - the first argument of a method in `SENDS_TEXT`, the second for `$eval` and `$$eval`, or the `func` of an object there
 * - `${f}` in a template with no tag or with `String.raw`, `f.toString()`, `String(f)` and `….toString.call(f)`
 * - an operand of `+` whose other operand is a string literal or a sum that has one, and an item that follows `"("` in a list
 *
 * A path is listed only if a function or class of the file has its last name. */
export interface TextRead {
  /** Where the function, class or path starts. */
  at: number;
  /**
   * The first name of the path is a parameter or a variable that is not at the top level. This is the start of the
   * innermost function around the place that has such a name in its parameters or anywhere in its own body.
   */
  declaredIn?: number | null;
  /** Empty for a function or class that is written there. */
  path: string[];
}
/** A write to a property or a variable. */
export interface WriteFact {
  /** Where the name or key is written. */
  at: number;
  context: Context;
  form: WriteForm;
  /** What is written to is a name that starts with `$`, or a path from one. Svelte takes that for a store. */
  isStore?: boolean;
  key?: Key;
  /** The value, or the default of a target, is a function or class that takes its name from the place. */
  namesValue?: boolean;
  /** `None` for a variable. */
  object?: Reference | null;
  /** `+=`, `??=`, `++` and so on. */
  operator?: string;
  start: number;
  variable?: VariableFact | null;
}

export type Fingerprint = Record<string, never>;
/** What one file needs to know about the declarations of others. */
export interface Index {
  /** With `"types": "checker"`, what TypeScript knows of the file. */
  checked?: Checked | null;
  declarations: {
    [k: string]: unknown;
  };
  /** From an import's key to the key of the declaration, or to nothing where none was found. */
  links: {
    [k: string]: string | null;
  };
  /** By the same keys as `links`. */
  trails?: {
    [k: string]: Trail;
  };
}
/** Where an import leads, through re-exports and aliases. */
export interface Trail {
  /** The file that declares it, from the config's folder, and its name there. */
  file?: string | null;
  /** An import on the way does not resolve, or leads to a file that cannot be read. */
  isLost: boolean;
  name?: string | null;
  /** The packages on the way. */
  packages: string[];
}
/** Whether a weaver has been over the text. One that does not parse is taken for unwoven. */
export interface IsWoven {
  path: string;
}

export interface LoweredFrom {
  /** Their names and texts. */
  scripts: [string, string][];
  sources: ValueSource[];
}
/** Where one value of the JSON is written. Offsets count UTF-16 units. */
export interface ValueSource {
  end: number;
  /** The name of a script. */
  file: string;
  /** An item of a list has none. */
  keyStart?: number | null;
  /** A JSON Pointer. */
  pointer: string;
  start: number;
}

export interface MatchGlobs {
  globs: string[];
  path: string;
}

export interface MayHaveGuard {
  id: number;
}
/** Decodes JSON with comments and trailing commas, in UTF-8 or UTF-16. */
export interface Parse {
  name: string;
}
/** For the Babel plugin, which has its own AST. */
export interface PlanFacts {
  facts: Facts;
  id: number;
  subject: Subject;
}
/** The file, and what the caller knows of it so far. */
export interface Subject {
  /** The positions of the around advice whose functions are `async`. */
  asyncAdvice?: number[] | null;
  /** The supertypes of the file's classes, where a guard could be lost. */
  bases?: Index | null;
  block?: Block | null;
  /** The reads of `const enum` members, as they are spelled, where the host puts their values in. */
  constants?: string[];
  /** Specifiers to emit for the config's modules, where the output will not lie beside the source. */
  imports: {
    [k: string]: string;
  };
  inModulePackage?: boolean | null;
  index?: Index | null;
  name: FileName;
  /** The config's folder. */
  root: string;
}

export interface PossibleAdvice {
  id: number;
  name: FileName;
}

export interface Read {
  environment: string;
  id: number;
  /** The modules of inlined advice. Only a first reading shows which they are. */
  inlined?: AspectFile[] | null;
  /** Set where it was made from scripts. Faults are shown there. */
  lowering?: LoweredFrom | null;
  /** What diagnostics call it. */
  name: string;
  /** A pointcut to add as the last advice. */
  probe?: string | null;
}

export interface SurveyText {
  id: number;
  /** The kinds of join point to look at. By default, those that a build would. */
  kinds?: Kinds | null;
  query: Query;
  subject: Subject;
}
/** About the config itself, and the aspects that it leaves out of this environment. */
export interface Warnings {
  doubt: Doubt;
  id: number;
}
/** The woven code is the text that goes with the answer. */
export interface WeaveText {
  id: number;
  /** Keep each statement on its line, for a host that follows no source map. */
  keepsLines: boolean;
  sourceMap: boolean;
  subject: Subject;
  /** Start the code with `// @ts-nocheck`. */
  unchecked: boolean;
}

export interface WhyLeftOut {
  id: number;
  name: FileName;
}
/** What each request holds, by its name. */
export interface Requests {
  applyRules: ApplyRules;
  asyncAdvice: AsyncAdvice;
  checkModule: CheckModule;
  describe: Describe;
  drop: Drop;
  extras: AskExtras;
  fingerprint: Fingerprint;
  glob: MatchGlobs;
  interest: AskInterest;
  isWoven: IsWoven;
  leftOut: WhyLeftOut;
  mayHaveGuard: MayHaveGuard;
  message: Message;
  outline: AskOutline;
  parse: Parse;
  plan: PlanFacts;
  possibleAdvice: PossibleAdvice;
  read: Read;
  survey: SurveyText;
  warnings: Warnings;
  weave: WeaveText;
}

export interface AdviceEntry {
  inline: boolean;
  kinds: Kinds;
  location: Location;
  module: string;
  /** An export, or `Class.method`. */
  name: string;
  optional: boolean;
  /** The file and line of the pointcut. */
  place: string;
  pointcut: string;
  required: boolean;
  when: When;
}
/** An entry of `declare` that annotates. */
export interface AnnotateEntry {
  location: Location;
  /** That of the annotation. */
  name: string;
  pattern: string;
  place: string;
  /** The annotation is a guard. */
  required: boolean;
}
/**
 * Holes: `$base`, and for link n `$key{n}`, `$arguments{n}`, `$template{n}`.
 * `$at{n}(x)` is `x` at the source position of link n. */
export interface ChainEdit {
  code: number;
  declare: number | null;
  index: number;
  /** How many there are. Once its base is woven, a chain may look longer. */
  links: number;
}
/** `index` is a position in the facts. `declare` is statements to put before the statement that holds the place. */
export interface ClassEdit {
  /** Decorators whose arguments become a spread of the template, which has `$arguments`. */
  captured: [number, number][];
  declare: number | null;
  /** An expression to add as the class's innermost decorator. */
  decorator: number | null;
  /** The offsets of decorators to remove. The arguments of the nth fill `$arguments{n}`. */
  erased: number[];
  /** Class expressions, whose members go before and after the class's own. */
  first: number | null;
  index: number;
  inserted: Insertion[];
  last: number | null;
}
/** A decorator to add just before or after the one at an offset. */
export interface Insertion {
  after: boolean;
  at: number;
  code: number;
}

export interface CommentEdit {
  index: number;
  /** What stands between `/*` and `* /`, or `None` to remove the comment. */
  text: string | null;
}
/** A module of aspects or mixins. */
export interface ConfigModule {
  /** The files that it may be, from the config's folder. A package has none. */
  candidates: string[];
  /** Those that the config takes from it. */
  exports: string[];
  /** As the config writes it. */
  specifier: string;
}

export interface ConfigOutline {
  /** Outermost first. Plans and surveys name advice, and `annotate` entries, by their position here. */
  advice: AdviceEntry[];
  annotate: AnnotateEntry[];
  /** The annotations that are declared, or that advice reads. */
  annotations: string[];
  /** The annotations that aspects with `"indexed": "auto"` wait for. */
  awaitedAnnotations: string[];
  globs: Globs;
  /** Those of `annotations` that are guards. */
  guards: string[];
  /** Some around advice is in a module of the project's own. */
  hasOwnAround: boolean;
  mayNeedIndex: boolean;
  modules: ConfigModule[];
  namedTypes: NamedType[];
  /** There are none unless the config asks for the checker. */
  questions: Questions | null;
  /** The package that woven code imports. */
  runtime: string;
}
/** For finding the links that they may lead through. */
export interface Globs {
  include: string[] | null;
  /** Those of `exclude` and the pointcuts. */
  others: string[];
}

export interface NamedType {
  /** The position of the advice that has it. */
  advice: number | null;
  /** That of the pointcut. */
  location: Location;
  name: string;
  role: TypeRole;
}
/** What the checker is to be asked, so that it looks at no other place. */
export interface Questions {
  /** Patterns for the names of what is called, read and written, where the receiver matters. */
  calls: string[];
  reads: string[];
  /** The supertypes of the file's classes matter. */
  supertypes: boolean;
  /** The same for the functions, calls, properties and variables whose types matter. */
  typed: string[];
  writes: string[];
}
/**
 * The code is a declaration, whose declarators replace the original. Holes: `$value`, `$pattern`, and `$0` and up
 * for the variables. */
export interface DeclarationEdit {
  /** A statement to follow the declaration. */
  after: number | null;
  code: number;
  declare: number | null;
  /** For each variable, what replaces its default. */
  defaults: (number | null)[];
  index: number;
  /** In a loop's head: the name that the head declares instead. The declarators then start the loop's body. */
  item: string | null;
  /** Names that take the place of the variables in `$pattern`. */
  renames: string[];
}

export interface Decoded {
  json: string;
  text: string;
}
/** All that the project index takes from a file. */
export interface Description {
  /** Set where a guard could be lost for want of them. */
  bases: Supertypes | null;
  outline: ModuleOutline;
  summaries: Summary[];
}
/** The imports that a file's classes and interfaces extend or implement. */
export interface Supertypes {
  /** Each with its name in the file. For `models.Base`, that is `models`, and the import is of `Base`. */
  imports: [string, Import][];
  /** Those in packages are worth reading too, as a class has an annotation. */
  inPackages: boolean;
}

export interface ModuleOutline {
  /** The top-level names. */
  declared: string[];
  /** By exported name, in source order. A value with no name of its own has that of its export. */
  exports: [string, Export][];
  hasDecorators: boolean;
  /** It has `import`, `export`, `import.meta` or top-level `await`. */
  hasModuleSyntax: boolean;
  hasParameterDecorators: boolean;
  /** By local name, with the top-level requires. */
  imports: [string, Import][];
  /** The modules of its `import` and `export … from`, in order. */
  requests: string[];
  /** The modules of `export * from`. */
  stars: string[];
}
/** One declaration of a file, with the keys of the declarations and imports that it refers to. */
export interface Summary {
  declaration: unknown;
  key: string;
  kin: Home[];
  /** Set where the declaration is at the top level, and so can be exported. */
  name: string | null;
  supertypes: Home[];
  uses: Home[];
}
/**
 * Holes: `$body`, `$parameters` (the original ones), `$pattern` (the same, as `{ 0: a, 1: b, rest: c }`), `$0` and up
 * (the names of the parameters that the function ends up with), and `$redeclared0` and up. */
export interface FunctionEdit {
  /** `$body` is what follows the `super()` statement. */
  afterSuper: boolean;
  /** The offset of its name, for a weaver whose function nodes do not hold that. */
  at: number;
  /** Replaces an arrow. It has one function or method, which gets the arrow's parameters, types and body. */
  becomes: number | null;
  body: number;
  /** Statements to put before the statement that holds the function, with the same holes. */
  declare: number | null;
  /** The function's `"use strict"` has moved into the template. */
  dropsStrict: boolean;
  index: number;
  /** Replaces each `new.target`. */
  newTarget: number | null;
  /** An arrow whose parameter is to come last. Its default runs as a generator is called, where its body does not. */
  onCall: number | null;
  /** A rest parameter to follow the stand-ins. */
  rest: string | null;
  /** Replaces each `return`, with `$value`. It is a block under a label, which is there only so that it parses. */
  returns: number | null;
  /** Plain names for the first parameters. They keep types and decorators. A default that is no literal becomes `void 0`. */
  standIns: string[] | null;
  /** Replaces each `super()`, with `$value`. */
  superCall: number | null;
  /** Replaces each `this`. */
  this: number | null;
}
/** The code is the new block. Holes: `$body`, `$0` for the parameter that the clause ends up with, and `$pattern`. */
export interface HandlerEdit {
  code: number;
  index: number;
  parameter: string | null;
}
/** What a weaver must describe, besides classes and functions. */
export interface Interest {
  /** The file is only looked at for what it asks for in vain. It is no fault if it cannot be parsed. */
  isLeftOut: boolean;
  kinds: Kinds;
  /** Set where the file can only lose a guard that it inherits. It is of no interest if there is none to be found there. */
  onlyInherits: Bases | null;
  /** A guard's name may be called here, so `called_names` are wanted. */
  wantsCalledNames: boolean;
}
/** Replaces a computed key, with `$key`. */
export interface KeyEdit {
  code: number;
  declare: number | null;
  span: Span;
}
/** Why the config does not weave a file, and what to do so that it does. */
export interface LeftOut {
  cause: string;
  remedy: string;
  scope: Scope;
}

export interface Matched {
  /** A position in the config's advice. */
  advice: number;
  guard: boolean;
  /** What is left to test at run time. */
  residue: string | null;
  /** The names of the types that it tests the target for. */
  targetTypes: string[];
}

export interface Miss {
  advice: number;
  cause: string;
  /** There is none where the pointcut matches, and something else keeps the advice away. */
  clause: string | null;
  distance: number;
}

export interface Outcome {
  /** The advice that is woven here, by its position in the config. */
  advised: number[];
  /** The same for the `annotate` rules that take effect here. */
  annotated: number[];
  /** Where one is an error, the plan is empty. */
  diagnostics: Diagnostic[];
  packages: SharedPackage[];
  plan: Plan;
}
/**
 * A package that inlined advice makes the file import. The host reports the fault if the file would not get the copy that the
 * aspect's module gets. */
export interface SharedPackage {
  fault: Diagnostic;
  /** Its position in the config's modules. */
  module: number;
  name: string;
}

export interface Plan {
  chains: ChainEdit[];
  classes: ClassEdit[];
  /** Empty where no template is needed. */
  code: string;
  comments: CommentEdit[];
  declarations: DeclarationEdit[];
  functions: FunctionEdit[];
  handlers: HandlerEdit[];
  /** The code has `import` declarations. */
  isModule: boolean;
  keys: KeyEdit[];
  statements: StatementEdit[];
  writes: WriteEdit[];
}
/** The code replaces the statement's value, with `$value`, or else is a block that has it as `$body`. */
export interface StatementEdit {
  code: number;
  index: number;
  wrapsValue: boolean;
}
/**
 * Holes: `$object`, `$key`, `$value` and, for a variable, `$name`. The code replaces the assignment, the target or
 * the field's value. For a parameter property it is a statement for the start of the constructor. */
export interface WriteEdit {
  code: number;
  declare: number | null;
  /** Replaces the default of a target, with `$value`. */
  default: number | null;
  index: number;
}

export interface Place {
  column: number;
  /** The line and column where a function ends. */
  end: [number, number] | null;
  /** The names of the guards that it carries as annotations. */
  guards: string[];
  joinPoint: string;
  line: number;
  /** Outermost first. */
  matches: Matched[];
  misses: Miss[];
}

export interface Survey {
  /** The `annotate` rules that take effect, by their position in the config. */
  annotated: number[];
  diagnostics: Diagnostic[];
  /** In source order. */
  places: Place[];
  undecided: Undecided[];
}
/** A place where it is not known whether an advice applies. */
export interface Undecided {
  advice: number;
  cause: string;
  column: number;
  joinPoint: string;
  line: number;
}

export interface WovenText {
  /** What takes effect here, by position in the config's advice and its `annotate` entries. */
  advised: number[];
  annotated: number[];
  /** The code may import the config's modules. */
  hasAdvice: boolean;
  isChanged: boolean;
  mappings: string | null;
  packages: SharedPackage[];
  warnings: Diagnostic[];
}
/** The answer to each. */
export interface Answers {
  applyRules: Diagnostic[];
  asyncAdvice: number[];
  checkModule: Diagnostic[];
  /** What is made of a file, unless it has a fault. */
  describe:
    | {
        sound: Description;
      }
    | {
        faulty: Diagnostic[];
      };
  drop: boolean;
  extras: Extras;
  fingerprint: string;
  glob: boolean;
  interest: Interest | null;
  isWoven: boolean;
  leftOut: LeftOut | null;
  mayHaveGuard: boolean;
  message: Diagnostic;
  /** What is made of a file, unless it has a fault. */
  outline:
    | {
        sound: ModuleOutline;
      }
    | {
        faulty: Diagnostic[];
      };
  /** What is made of a file, unless it has a fault. */
  parse:
    | {
        sound: Decoded;
      }
    | {
        faulty: Diagnostic[];
      };
  plan:
    | {
        done: Outcome;
      }
    | {
        needs: Need;
      }
    | {
        faulty: Diagnostic[];
      };
  possibleAdvice: number[];
  /** What is made of a file, unless it has a fault. */
  read:
    | {
        sound: ConfigOutline | null;
      }
    | {
        faulty: Diagnostic[];
      };
  survey:
    | {
        done: Survey | null;
      }
    | {
        needs: Need;
      }
    | {
        faulty: Diagnostic[];
      };
  warnings: Diagnostic[];
  weave:
    | {
        done: WovenText | null;
      }
    | {
        needs: Need;
      }
    | {
        faulty: Diagnostic[];
      };
}

export const KINDS: readonly Kind[] = [
  "execution",
  "call",
  "get",
  "set",
  "local",
  "handler",
  "statement",
  "staticinitialization",
];

export const CODES = [
  "cannot-inline",
  "computed-values",
  "config-not-found",
  "file-access",
  "host-setup",
  "internal-error",
  "invalid-config",
  "invalid-option",
  "invalid-pointcut",
  "missing-index",
  "missing-package",
  "stale-compilation",
  "syntax-error",
  "advice-before-super",
  "advice-not-woven",
  "annotation-in-prose",
  "annotation-without-effect",
  "aspect-left-out",
  "aspects-not-listed",
  "assumed-environment",
  "async-advice",
  "bind-order",
  "constructor-name",
  "declared",
  "decorator-before-guard",
  "extra-argument",
  "file-left-out",
  "function-inspected",
  "guard-as-value",
  "guard-not-inherited",
  "hidden-arguments",
  "ignored-annotation",
  "invalid-ignore",
  "missing-export",
  "missing-module",
  "misspelt-annotation",
  "non-literal-argument",
  "react-tooling",
  "repeated-annotation",
  "runtime-package",
  "second-config",
  "trailing-annotation",
  "undecided-match",
  "unguarded-member",
  "unknown-parameter",
  "unknown-type",
  "unmatched-advice",
  "unsettled-promise",
  "untestable-type",
  "unwoven-code",
  "wrong-target",
  "yielded-annotation",
];

export const FATAL_CODES = [
  "cannot-inline",
  "computed-values",
  "config-not-found",
  "file-access",
  "host-setup",
  "internal-error",
  "invalid-config",
  "invalid-option",
  "invalid-pointcut",
  "missing-index",
  "missing-package",
  "stale-compilation",
  "syntax-error",
];

export const MACROS = {
  definitions: [
    "defineProps",
    "withDefaults",
    "defineEmits",
    "defineModel",
    "defineOptions",
    "defineSlots",
    "definePageMeta",
  ],
  inPlace: ["$state", "$derived", "$props", "$bindable", "$effect", "$inspect", "$host", "defineExpose"],
  mocks: ["mock", "unmock", "hoisted", "deepUnmock", "enableAutomock", "disableAutomock"],
  runners: ["jest", "vi", "vitest"],
};

export const MAX_TYPE_DEPTH = 16;

export const MAX_VALUE_DEPTH = 16;

export const SENDS_TEXT = [
  "evaluate",
  "evaluateAll",
  "evaluateHandle",
  "evaluateOnNewDocument",
  "$eval",
  "$$eval",
  "addInitScript",
  "waitForFunction",
  "executeScript",
  "executeAsyncScript",
  "executeAsync",
];
