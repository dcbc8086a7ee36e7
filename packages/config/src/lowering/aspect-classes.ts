// Turns `@Aspect` classes into the config's plain aspects.
import type * as t from "@babel/types";
import { nameOf } from "@weftwork/syntax";
import { evaluate, faultAt, weftworkExport } from "./literal.js";
import { declarationOf, declarationsOf } from "./declarations.js";
import type { Module, Modules } from "@weftwork/modules";
import { locate } from "./locate.js";
import { withParts, writtenAt, type Parts, type Written } from "./sources.js";
import { typePattern } from "./type-patterns.js";

/** An aspect class, as its source or its loaded module shows it. */
export interface AspectClass {
  exported: string;
  options?: object;
  methods: AspectMethod[];
  /** Its decorator, with the options as parts. A loaded module does not show it. */
  written?: Written;
}

/** One decorator on a method. */
export interface AspectMethod {
  name: string;
  decorator: string;
  pointcut: string;
  options?: { bind?: Record<string, string>; returning?: string; throwing?: string };
  /** Each with its type as a pattern, where that is known. */
  parameters: [name: string, type?: string][];
  /** The decorator, with the parts that it has as an advice. Its pointcut is under `pointcut`. */
  written?: Written;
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

export function toAspect({ exported, options, methods, written }: AspectClass): { aspect: object; written?: Written } {
  const pointcuts: Record<string, string> = {};
  const advice: object[] = [];
  const writtenPointcuts: Parts = {};
  const writtenAdvice: Parts = {};
  for (const method of methods) {
    const { name, decorator, pointcut } = method;
    const bind = method.parameters
      .slice(LEADING[decorator])
      .map(([parameter, type]) => [parameter, boundType(method, parameter, type)]);
    if (decorator === "Pointcut") {
      const key = `${name}(${bind.map((pair) => pair.join(": ")).join(", ")})`;
      pointcuts[key] = pointcut;
      writtenPointcuts[key] = method.written?.parts.pointcut;
    } else {
      const when = decorator.replace(/^./, (first) => first.toLowerCase());
      writtenAdvice[advice.length] =
        method.written && withParts(method.written, { [when]: method.written.parts.pointcut });
      advice.push({
        [when]: pointcut,
        use: name,
        ...method.options,
        ...filterOf(method),
        bind: Object.fromEntries(bind) as object,
      });
    }
  }
  const aspect = { class: exported, ...options, pointcuts, advice };
  if (!written) return { aspect };
  const parts = { pointcuts: { ...written, parts: writtenPointcuts }, advice: { ...written, parts: writtenAdvice } };
  return { aspect, written: withParts(written, parts) };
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
  const mark = decoratorsOf(node, module, modules).find(({ name }) => name === "Aspect");
  if (mark) {
    const written = { ...mark.written, parts: { ...mark.written.parts[0]?.parts } };
    return { options: mark.args[0] as object | undefined, methods, written };
  }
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
      .filter(({ name }) => name in LEADING)
      .map(({ name: decorator, args: [pointcut, options], written: mark }): AspectMethod => {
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
        const written = writtenMethod(mark, member, parameters);
        return { name, decorator, pointcut, options: options as AspectMethod["options"], parameters, written };
      }),
  );
  const base =
    node.superClass?.type === "Identifier" && depth < 64 ? modules.findLocal(module, node.superClass.name) : undefined;
  const baseNode = declarationOf(base);
  const inherited =
    base && baseNode?.type === "ClassDeclaration" ? readMethods(baseNode, base.module, modules, depth + 1) : [];
  return [...inherited.filter(({ name }) => own.every((method) => method.name !== name)), ...own];
}

function writtenMethod(mark: Written, method: t.ClassMethod, parameters: AspectMethod["parameters"]): Written {
  const options = mark.parts[1]?.parts;
  const bound = method.params.map((node, n) => [parameters[n]?.[0], writtenAt(mark.file, node)]);
  const bind = { ...mark, parts: { ...(Object.fromEntries(bound) as Parts), ...options?.bind?.parts } };
  return { ...mark, parts: { pointcut: mark.parts[0], use: writtenAt(mark.file, method.key), ...options, bind } };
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

interface Decorator {
  name: string;
  args: unknown[];
  /** Its parts are the arguments. */
  written: Written;
}

function decoratorsOf(node: t.Node, module: Module, modules: Modules): Decorator[] {
  return (("decorators" in node && node.decorators) || []).flatMap((decorator) => {
    const { expression } = decorator;
    const [callee, given] =
      expression.type === "CallExpression" ? [expression.callee, expression.arguments] : [expression, []];
    const name = weftworkExport(callee, module);
    if (!name) return [];
    const args = given.map((argument) => evaluate(argument, module, modules));
    const parts = Object.fromEntries(given.map((argument, n) => [n, locate(args[n], argument, module, modules)]));
    return [{ name, args, written: writtenAt(module.file, decorator, parts) }];
  });
}
