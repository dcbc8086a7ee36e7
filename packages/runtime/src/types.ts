/** An annotation's declared defaults, overlaid with its first argument. */
export type AnnotationValues = Record<string, unknown>;

export interface Annotation {
  readonly name: string;
  readonly args: unknown[];
  readonly values: AnnotationValues;
}

export interface Parameter {
  /** For a destructured parameter, its pattern. */
  readonly name: string;
  /** As it is written. */
  readonly type?: string;
  /** Set where it takes the rest of the arguments. */
  readonly rest?: true;
  readonly annotations: Annotation[];
}

/** What the source says about a join point. */
export interface Signature {
  /** `new` for a constructor. */
  readonly name: string;
  readonly declaringType?: string;
  /** From the config's folder, with `/`. */
  readonly file: string;
  readonly line: number;
  readonly modifiers: string[];
  /** As it is written. For a property or variable, its type. */
  readonly returnType?: string;
  /** The types in the `@throws` tags of its comment. */
  readonly throws: string[];
  readonly parameters: Parameter[];
  readonly annotations: Annotation[];
  /** Of an annotated function: how many before it in its file have the same name, class name and annotation. */
  readonly namesakes?: number;
  /** Of an annotated function: it is written in a function or loop, so there may be many of it. */
  readonly closure?: true;
}

export type JoinPointKind =
  "execution" | "call" | "get" | "set" | "local" | "handler" | "statement" | "staticinitialization";

/** One run of an advised place. The type parameters are yours to narrow, where a pointcut guarantees more. */
export interface JoinPoint<Args extends unknown[] = unknown[], Result = unknown, Target = unknown> {
  readonly kind: JoinPointKind;
  /** `this` of the code at the place. */
  readonly this: unknown;
  /** The object that is called, read or written. */
  readonly target: Target;
  /** The arguments, the new value of a write, or the error of a handler. */
  readonly args: Args;
  /** The same object at every run of the place. */
  readonly signature: Signature;
  /** That of the function around the place. */
  readonly enclosing: Signature | undefined;
  /** The property or variable that is read, written or called. A computed key has its value here. */
  readonly key: PropertyKey | undefined;
  /** The values of the member's annotation, or else of its class's. */
  annotation<Values extends object = AnnotationValues>(name: string): Values | undefined;
  /** For around advice: runs the rest of the advice and the join point, any number of times. */
  proceed(args?: Args): Result;
  /** For `get`, `set` and `local`: what the place holds now. */
  read(): unknown;
  /** Such as `execution(Bank.deposit)`. */
  toString(): string;
}
