// Made from crates/config/src/written.rs by `npm run generate`. Do not edit.

export type AnnotationTarget = "class" | "method" | "function" | "field" | "parameter" | "variable" | "statement";

export interface AdviceKeys {
  /** Called as `(jp, ...bound)`, however the join point ends. */
  after?: string;
  /** Called as `(jp, result, ...bound)`. */
  afterReturning?: string;
  /** Called as `(jp, error, ...bound)`. The error goes on. */
  afterThrowing?: string;
  /** Called as `(jp, ...bound)`. Its result replaces the join point's. */
  around?: string;
  /** After advice waits for a promise that a function returns without being `async`. */
  await?: boolean;
  /** Called as `(jp, ...bound)`. */
  before?: string;
  /** The names that the pointcut binds, each with its type or annotation. The advice gets them in this order. */
  bind?:
    | {
        [k: string]: string;
      }
    | {
        [k: string]: string;
      }[];
  /** Copies the function into each woven place, where it costs about what hand-written code does. */
  inline?: boolean;
  /** A type pattern that the result must match. */
  returning?: string;
  /** A type pattern that the error must match. */
  throwing?: string;
  /** An export of the aspect's module, or a method of its `class`. */
  use: string;
}

export interface AnnotationConfig {
  /** The option whose keys name parameters. The build checks them. */
  byParameter?: string;
  /** The option that takes the path to a name, where it is written on one that a parameter takes out of its object. */
  byPath?: string;
  /** JSON values that its arguments are laid over. */
  defaults?: object;
  /** The package that exports it. A decorator of this name that is imported from elsewhere is another annotation. */
  from?: string;
  /** Subclasses, and members that override or implement the annotated one, have it too. */
  inherited?: boolean;
  /** Annotations that it also counts as. */
  is?: string[];
  /** Writing it twice on one thing is a build error. */
  once?: boolean;
  /** Its advice reads all that are written on one thing, with `annotationsAt`. */
  repeatable?: boolean;
  /** It is a guard: where it would have no effect, the build fails. */
  required?: boolean;
  /** `annotationsOf` lists it at run time. */
  retain?: boolean;
  /** Where it may be written. Anywhere else is a build error. */
  targets?: AnnotationTarget[];
}

export interface AspectKeys {
  /** Leave it out for a module of `@Aspect` classes. */
  advice?: AdviceKeys[];
  /** The exported class whose methods `use` names. */
  class?: string;
  /** The build environments in which it is woven, such as `production`. The default is all. */
  environments?: string[];
  /** With `"auto"`, its advice needs the project index only once a file has an annotation that it asks for. */
  indexed?: true | false | "auto";
  /** A path from the config's folder, or a package. */
  module: string;
  /** For `"weftwork/aspects"`: the ready-made annotations that have a meaning. The default is all. */
  only?: string[];
  /** It is no fault if its advice matches nothing. This is the default for a package of `@Aspect` classes. */
  optional?: boolean;
  /** Lower is further out. The default is 0. */
  order?: number;
  /** Named pointcuts for this aspect. */
  pointcuts?: {
    [k: string]: string;
  };
  /** Its advice are guards: where one would have no effect, the build fails. */
  required?: boolean;
}

export interface DeclareKeys {
  /** A type pattern for classes, or a pointcut for functions and fields. */
  annotate?: string;
  /** Fails the build wherever this matches. */
  error?: string;
  /** A type pattern for the classes that gain the mixin's members. */
  introduce?: string;
  /** What to tell the author of such code. */
  message?: string;
  /** A path from the config's folder, or a package. */
  module?: string;
  /** The exported mixin class. */
  use?: string;
  /** Warns wherever this matches. */
  warning?: string;
  /** An annotation as in a comment, such as `@Log({ level: 'debug' })`. */
  with?: string;
}

export interface ConfigKeys {
  $schema?: string;
  /** Declared annotations, by name. They are erased from the output. */
  annotations?: {
    [k: string]: AnnotationConfig;
  };
  /** A string is a module of `@Aspect` classes. */
  aspects?: (string | AspectKeys)[];
  declare?: DeclareKeys[];
  /** Globs of files that are never woven. */
  exclude?: string[];
  /** Globs from the config's folder. The default is all but `node_modules`; naming a dependency weaves it. */
  include?: string[];
  /** Named pointcuts. A name may have parameters: `"byId(id: string)"`. */
  pointcuts?: {
    [k: string]: string;
  };
  /** The level of each code of docs/diagnostics.md. It cannot lower an error about a guard. */
  rules?: {
    "advice-before-super"?: "off" | "warning" | "error";
    "advice-not-woven"?: "off" | "warning" | "error";
    "annotation-in-prose"?: "off" | "warning" | "error";
    "annotation-without-effect"?: "off" | "warning" | "error";
    "aspect-left-out"?: "off" | "warning" | "error";
    "aspects-not-listed"?: "off" | "warning" | "error";
    "assumed-environment"?: "off" | "warning" | "error";
    "async-advice"?: "off" | "warning" | "error";
    "bind-order"?: "off" | "warning" | "error";
    "constructor-name"?: "off" | "warning" | "error";
    declared?: "off" | "warning" | "error";
    "decorator-before-guard"?: "off" | "warning" | "error";
    "extra-argument"?: "off" | "warning" | "error";
    "file-left-out"?: "off" | "warning" | "error";
    "function-inspected"?: "off" | "warning" | "error";
    "guard-as-value"?: "off" | "warning" | "error";
    "guard-not-inherited"?: "off" | "warning" | "error";
    "hidden-arguments"?: "off" | "warning" | "error";
    "ignored-annotation"?: "off" | "warning" | "error";
    "invalid-ignore"?: "off" | "warning" | "error";
    "missing-export"?: "off" | "warning" | "error";
    "missing-module"?: "off" | "warning" | "error";
    "misspelt-annotation"?: "off" | "warning" | "error";
    "non-literal-argument"?: "off" | "warning" | "error";
    "react-tooling"?: "off" | "warning" | "error";
    "repeated-annotation"?: "off" | "warning" | "error";
    "runtime-package"?: "off" | "warning" | "error";
    "second-config"?: "off" | "warning" | "error";
    "trailing-annotation"?: "off" | "warning" | "error";
    "undecided-match"?: "off" | "warning" | "error";
    "unguarded-member"?: "off" | "warning" | "error";
    "unknown-parameter"?: "off" | "warning" | "error";
    "unknown-type"?: "off" | "warning" | "error";
    "unmatched-advice"?: "off" | "warning" | "error";
    "unsettled-promise"?: "off" | "warning" | "error";
    "untestable-type"?: "off" | "warning" | "error";
    "unwoven-code"?: "off" | "warning" | "error";
    "wrong-target"?: "off" | "warning" | "error";
    "yielded-annotation"?: "off" | "warning" | "error";
  };
  /** The package that woven code imports. With `"weftwork-runtime"`, `weftwork` can be a dev dependency. */
  runtime?: "weftwork" | "weftwork-runtime";
  /** With `"checker"`, pointcuts go by the types that the project's TypeScript infers. The default is `"written"`. */
  types?: "written" | "checker";
}
