export type AnnotationTarget = "class" | "method" | "function" | "field" | "parameter" | "variable" | "statement";

export interface AnnotationConfig {
  /** JSON values that its arguments are laid over. */
  defaults?: object;
  /** Where it may be written. Anywhere else is a build error. */
  targets?: AnnotationTarget[];
  /** Annotations that it also counts as. */
  is?: string[];
  /** Subclasses, and members that override or implement the annotated one, have it too. */
  inherited?: boolean;
  /** `annotationsOf` lists it at run time. */
  retain?: boolean;
  /** Writing it twice on one thing is a build error. */
  once?: boolean;
  /** It is a guard: where it would have no effect, the build fails. */
  required?: boolean;
  /** The option whose keys name parameters. The build checks them. */
  byParameter?: string;
  /** The option that takes the path to a name, where it is written on one that a parameter takes out of its object. */
  byPath?: string;
  /** The package that exports it. A decorator of this name that is imported from elsewhere is another annotation. */
  from?: string;
}

interface AdviceBase {
  /** An export of the aspect's module, or a method of its `class`. */
  use: string;
  /** The names that the pointcut binds, each with its type or annotation. The advice gets them in this order. */
  bind?: Record<string, string> | Record<string, string>[];
}

interface AfterBase extends AdviceBase {
  /** Waits for a promise that a function returns without being `async`. */
  await?: boolean;
}

export type AdviceConfig =
  | (AdviceBase & { around: string })
  | (AdviceBase & { before: string })
  | (AfterBase & { after: string })
  | (AfterBase & { afterReturning: string; returning?: string })
  | (AfterBase & { afterThrowing: string; throwing?: string });

export interface AspectConfig {
  /** A path from the config's folder, or a package. */
  module: string;
  /** Lower is further out. The default is 0. */
  order?: number;
  /** Leave it out for a module of `@Aspect` classes. */
  advice?: AdviceConfig[];
  /** The exported class whose methods `use` names. */
  class?: string;
  /** Named pointcuts for this aspect. */
  pointcuts?: Record<string, string>;
  /** The build environments in which it is woven, such as `production`. The default is all. */
  environments?: string[];
  /** It is no fault if its advice matches nothing. This is the default for a package of `@Aspect` classes. */
  optional?: boolean;
  /** Its advice are guards: where one would have no effect, the build fails. */
  required?: boolean;
  /** With `"auto"`, its advice needs the project index only once a file has an annotation that it asks for. */
  indexed?: boolean | "auto";
}

export type DeclareConfig =
  | { error: string; message: string }
  | { warning: string; message: string }
  | { annotate: string; with: string }
  | { introduce: string; module: string; use: string };

export interface Config {
  /** Globs from the config's folder. The default is all but `node_modules`. */
  include?: string[];
  exclude?: string[];
  /** By name, which may have parameters: `"byId(id: string)"`. */
  pointcuts?: Record<string, string>;
  /** Declared annotations are erased from the output. */
  annotations?: Record<string, AnnotationConfig>;
  /** A string is a module of `@Aspect` classes. `false` and `undefined` are skipped. */
  aspects?: (string | AspectConfig | false | undefined)[];
  declare?: DeclareConfig[];
}

/** Gives a script config its type. */
export function defineConfig(config: Config): Config {
  return config;
}
