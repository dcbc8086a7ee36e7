// A join point made by hand, to test one advice with nothing woven. It is of the class that woven code uses.
import { WovenJoinPoint, type AnnotationValues, type JoinPoint, type JoinPointKind } from "@weftwork/runtime";

/** The values of each annotation, by its name. */
type Annotations = Record<string, AnnotationValues>;

export interface JoinPointOptions<Args extends unknown[] = unknown[], Result = unknown> {
  /** The default is `execution`. */
  kind?: JoinPointKind;
  /** The default is `subject`. */
  name?: string;
  declaringType?: string;
  file?: string;
  line?: number;
  /** Such as `async` and `private`. */
  modifiers?: string[];
  returnType?: string;
  throws?: string[];
  parameters?: (string | { name: string; type?: string; rest?: true; annotations?: Annotations })[];
  annotations?: Annotations;
  classAnnotations?: Annotations;
  /** The function around the place. */
  enclosing?: JoinPointOptions;
  args?: Args;
  this?: unknown;
  /** For an execution, the default is `this`. */
  target?: unknown;
  /** What `read()` gives, for `get`, `set` and `local`. By default, the target's property. */
  value?: unknown;
  /** Stands for the advised code, which `proceed` runs. By default it does nothing. */
  proceed?(...args: Args): Result;
}

export interface TestJoinPoint<Args extends unknown[] = unknown[], Result = unknown> extends JoinPoint<Args, Result> {
  /** The arguments of each `proceed` so far. */
  readonly proceeded: Args[];
}

const DEFAULTS = { kind: "execution", name: "subject" } as const;

type Site = ConstructorParameters<typeof WovenJoinPoint>[0];

export function joinPoint<Args extends unknown[] = unknown[], Result = unknown>(
  options: JoinPointOptions<Args, Result> = {},
): TestJoinPoint<Args, Result> {
  const site = siteOf(options as JoinPointOptions);
  const { kind = DEFAULTS.kind, name = DEFAULTS.name } = options;
  const { this: self, target = kind === "execution" ? self : undefined, args = [] } = options;
  const proceeded: Args[] = [];
  const next = (...passed: unknown[]): unknown => {
    const given = passed.at(-1) as Args;
    proceeded.push([...given] as Args);
    return options.proceed?.apply(target, given);
  };
  const key = ["call", "get", "set", "local"].includes(kind) ? name : undefined;
  const read = "value" in options || target === undefined ? (): unknown => options.value : undefined;
  const made = new WovenJoinPoint(site, self, target, args, key, read, next);
  return Object.assign(made, { proceeded }) as unknown as TestJoinPoint<Args, Result>;
}

function siteOf(options: JoinPointOptions): Site {
  const { kind = DEFAULTS.kind, name = DEFAULTS.name, file = "src/subject.ts", line = 1, parameters = [] } = options;
  const { declaringType, modifiers, returnType, throws } = options;
  const list = (annotations: Annotations = {}): { name: string; args: unknown[] }[] =>
    Object.entries(annotations).map(([name, values]) => ({ name, args: [values] }));
  const source = {
    ...{ kind, name, declaringType, file, line, modifiers, returnType, throws },
    parameters: parameters.map((it) =>
      typeof it === "string" ? { name: it } : { ...it, annotations: list(it.annotations) },
    ),
    annotations: list(options.annotations),
    classAnnotations: list(options.classAnnotations),
    enclosing: options.enclosing && siteOf(options.enclosing),
  };
  return () => source;
}
