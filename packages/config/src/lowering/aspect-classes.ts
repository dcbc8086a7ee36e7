// Turns `@Aspect` classes into the config's plain aspects.
import type * as t from "@babel/types";
import { nameOf } from "@weftwork/syntax";
import { evaluate, faultAt, weftworkExport } from "./literal.js";
import { declarationOf, declarationsOf } from "./declarations.js";
import type { Module, Modules } from "@weftwork/modules";
import { typePattern } from "./type-patterns.js";

/** An aspect class, as its source or its loaded module shows it. */
export interface AspectClass {
  exported: string;
  options?: object;
  methods: AspectMethod[];
}

/** One decorator on a method. */
export interface AspectMethod {
  name: string;
  decorator: string;
  pointcut: string;
  options?: { bind?: Record<string, string>; returning?: string; throwing?: string };
  /** Each with its type as a pattern, where that is known. */
  parameters: [name: string, type?: string][];
}

/** How many of a method's parameters come before the bound ones. */
const LEADING: Record<string, number> = {
  Pointcut: 0,
  Around: 1,
  Before: 1,
  After: 1,
  AfterReturning: 2,
  AfterThrowing: 2,
};

export function toAspect({ exported, options, methods }: AspectClass): object {
  const pointcuts: Record<string, string> = {};
  const advice: object[] = [];
  for (const method of methods) {
    const { name, decorator, pointcut } = method;
    const bind = method.parameters
      .slice(LEADING[decorator])
      .map(([parameter, type]) => [parameter, boundType(method, parameter, type)]);
    if (decorator === "Pointcut") {
      pointcuts[`${name}(${bind.map((pair) => pair.join(": ")).join(", ")})`] = pointcut;
    } else {
      const when = decorator.replace(/^./, (first) => first.toLowerCase());
      advice.push({
        [when]: pointcut,
        use: name,
        ...method.options,
        ...filterOf(method),
        bind: Object.fromEntries(bind) as object,
      });
    }
  }
  return { class: exported, ...options, pointcuts, advice };
}

/**
 * As in Spring, `returning` and `throwing` may name the parameter that takes the value, whose type then filters it. An error's
 * class filters without that too. `Error` itself does not, as people write it for whatever is thrown.
 */
function filterOf({ decorator, options, parameters }: AspectMethod): object {
  const [name, type] = parameters[1] ?? [];
  const key = decorator === "AfterReturning" ? "returning" : decorator === "AfterThrowing" ? "throwing" : undefined;
  if (key && options?.[key] !== undefined) return options[key] === name ? { [key]: type } : {};
  return key === "throwing" && type !== undefined && /^\(?[A-Z]/.test(type) && !/\bError\b/.test(type)
    ? { throwing: type }
    : {};
}

/** With no type to go by, `log` in `@annotation(log)` stands for `Log`. */
function boundType({ options, pointcut }: AspectMethod, parameter: string, type: string | undefined): string {
  const inAnnotation = [...pointcut.matchAll(/@\w+\(([^()]*)\)/g)].some(([, list = ""]) =>
    list.split(",").some((word) => word.trim() === parameter),
  );
  return (
    options?.bind?.[parameter] ?? type ?? (inAnnotation ? parameter.replace(/^./, (first) => first.toUpperCase()) : "*")
  );
}

/** The words that stand alone in `args(…)` and its like. */
function variablesIn(pointcut: string): string[] {
  const lists = pointcut.matchAll(/(?:@\w+|\b(?:args|this|target))\s*\(([^()]*)\)/g);
  return [...lists].flatMap(([, list = ""]) => list.split(",").map((word) => word.trim()));
}

/** Gives the classes, and the modules that hold them. */
export function readAspectClasses(module: Module, modules: Modules): [AspectClass, Module][] {
  const seen = new Set<t.Node>();
  const classes = modules.exportNames(module).flatMap((exported): [AspectClass, Module][] => {
    const found = modules.findExport(module, exported);
    const node = declarationOf(found);
    if (!found || (node?.type !== "ClassDeclaration" && node?.type !== "ClassExpression") || seen.has(node)) return [];
    seen.add(node);
    const aspect = readClass(node, found.module, modules);
    return aspect ? [[{ exported, ...aspect }, found.module]] : [];
  });
  for (const node of declarationsOf(module).values()) {
    if (node.type === "ClassDeclaration" && !seen.has(node) && readClass(node, module, modules)) {
      throw faultAt(
        module,
        node.id ?? node,
        "This aspect is not exported, so woven code cannot reach it.",
        "Export the class.",
      );
    }
  }
  return classes;
}

function readClass(node: t.Class, module: Module, modules: Modules): Omit<AspectClass, "exported"> | undefined {
  const methods = readMethods(node, module, modules);
  const mark = decoratorsOf(node, module, modules).find(([name]) => name === "Aspect");
  if (mark) return { options: mark[1][0] as object | undefined, methods };
  if (methods.length === 0 || (node.type === "ClassDeclaration" && node.abstract)) return undefined;
  throw faultAt(
    module,
    node.id ?? node,
    "This class has advice, but is not an aspect.",
    "Put @Aspect on it, or make it abstract if aspects extend it.",
  );
}

/** With those of its base classes that it does not decorate anew. */
function readMethods(node: t.Class, module: Module, modules: Modules, depth = 0): AspectMethod[] {
  const own = node.body.body.flatMap((member) =>
    decoratorsOf(member, module, modules)
      .filter(([decorator]) => decorator in LEADING)
      .map(([decorator, [pointcut, options]]): AspectMethod => {
        const name =
          member.type === "ClassMethod" && member.kind === "method" && !member.static && !member.computed
            ? nameOf(member.key)
            : undefined;
        if (member.type !== "ClassMethod" || name === undefined || typeof pointcut !== "string") {
          throw faultAt(
            module,
            member,
            `@${decorator} is misplaced, or has no pointcut.`,
            `Write @${decorator}("pointcut") on a method that is not static, private or computed.`,
          );
        }
        const parameters = member.params.map((parameter, n) =>
          readParameter(parameter, n >= (LEADING[decorator] ?? 0), module, modules),
        );
        const leading = parameters.slice(0, LEADING[decorator]).map(([it]) => it);
        const misplaced = leading.findIndex((it) => it !== "" && variablesIn(pointcut).includes(it));
        if (misplaced >= 0) {
          const what =
            misplaced === 0
              ? "first parameter of an advice is the join point"
              : "second parameter of this advice is the result or error";
          const before = LEADING[decorator] === 1 ? "jp" : "jp, outcome";
          throw faultAt(
            module,
            member,
            `The ${what}, so the pointcut cannot bind "${leading[misplaced]}" there.`,
            `Write ${name}(${before}, ${leading[misplaced]}).`,
          );
        }
        return { name, decorator, pointcut, options: options as AspectMethod["options"], parameters };
      }),
  );
  const base =
    node.superClass?.type === "Identifier" && depth < 64 ? modules.findLocal(module, node.superClass.name) : undefined;
  const baseNode = declarationOf(base);
  const inherited =
    base && baseNode?.type === "ClassDeclaration" ? readMethods(baseNode, base.module, modules, depth + 1) : [];
  return [...inherited.filter(({ name }) => own.every((method) => method.name !== name)), ...own];
}

function readParameter(
  parameter: t.Node,
  isBound: boolean,
  module: Module,
  modules: Modules,
): AspectMethod["parameters"][number] {
  const target = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
  if (!isBound && target.type !== "Identifier") return [""];
  if (target.type !== "Identifier")
    throw faultAt(
      module,
      parameter,
      "A bound parameter needs a name.",
      "Name it as the pointcut does, and take it apart in the body.",
    );
  return [
    target.name,
    target.typeAnnotation?.type === "TSTypeAnnotation"
      ? typePattern(target.typeAnnotation.typeAnnotation, module, modules)
      : undefined,
  ];
}

function decoratorsOf(node: t.Node, module: Module, modules: Modules): [name: string, args: unknown[]][] {
  return (("decorators" in node && node.decorators) || []).flatMap(({ expression }): [string, unknown[]][] => {
    const [callee, args] =
      expression.type === "CallExpression" ? [expression.callee, expression.arguments] : [expression, []];
    const name = weftworkExport(callee, module);
    return name ? [[name, args.map((argument) => evaluate(argument, module, modules))]] : [];
  });
}
