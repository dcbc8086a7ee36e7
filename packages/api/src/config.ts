// The config's types. Its keys come from the engine, and this says which of them go together.
import type { AdviceKeys, AspectKeys, ConfigKeys, DeclareKeys } from "./config-keys.js";

export type { AnnotationConfig, AnnotationTarget } from "./config-keys.js";

type Advice<When extends keyof AdviceKeys, More extends keyof AdviceKeys = never> = Required<Pick<AdviceKeys, When>> &
  Pick<AdviceKeys, "use" | "bind" | "inline" | More>;

export type AdviceConfig =
  | Advice<"around">
  | Advice<"before">
  | Advice<"after", "await">
  | Advice<"afterReturning", "await" | "returning">
  | Advice<"afterThrowing", "await" | "throwing">;

export interface AspectConfig extends Omit<AspectKeys, "advice"> {
  /** Leave it out for a module of `@Aspect` classes. */
  advice?: AdviceConfig[];
}

type Declare<Key extends keyof DeclareKeys> = Required<Pick<DeclareKeys, Key>>;

export type DeclareConfig =
  | Declare<"error" | "message">
  | Declare<"warning" | "message">
  | Declare<"annotate" | "with">
  | Declare<"introduce" | "module" | "use">;

export interface Config extends Omit<ConfigKeys, "aspects" | "declare"> {
  /** A string is a module of `@Aspect` classes. `false` and `undefined` are skipped. */
  aspects?: (string | AspectConfig | false | undefined)[];
  declare?: DeclareConfig[];
}

/** Gives a script config its type. */
export function defineConfig(config: Config): Config {
  return config;
}
