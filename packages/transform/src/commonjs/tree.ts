// SWC's syntax tree of some JavaScript. Its parser resolves scopes, so a binding is known by its name and its context.
import type * as Swc from "@swc/core";
import { loadSwc } from "../load-swc.js";

export type Identifier = Swc.Identifier & { ctxt?: number };

/** A node, with the way to it from the root. */
export interface Path {
  node: Swc.Node & Swc.HasSpan;
  parent: Path | undefined;
  /** The type of the parent and its field that holds the node, as in `CallExpression.callee`. */
  slot: string;
}

export function bindingOf({ value, ctxt }: Identifier): string {
  return `${value}#${ctxt}`;
}

export class Tree {
  readonly program: Swc.Module;
  /** For each byte of the text, its offset in UTF-16 units. ASCII needs none. */
  private readonly units: Uint32Array | undefined;

  constructor(private readonly code: string) {
    this.program = loadSwc().parseSync(code, { syntax: "ecmascript", target: "esnext" });
    this.units = Buffer.byteLength(code) === code.length ? undefined : unitsByByte(code);
  }

  /** SWC counts bytes, from 1. */
  rangeOf({ span }: Swc.HasSpan): { start: number; end: number } {
    const offsetOf = (position: number): number => this.units?.[position - 1] ?? position - 1;
    return { start: offsetOf(span.start), end: offsetOf(span.end) };
  }

  textOf(node: Swc.HasSpan): string {
    const { start, end } = this.rangeOf(node);
    return this.code.slice(start, end);
  }
}

/** In the order of the text. It does not recurse, as a long chain of operators is a deep tree. */
export function identifiersIn(statements: Swc.ModuleItem[], isWanted: (node: Identifier) => boolean): Path[] {
  const found: Path[] = [];
  const waiting = statements.map((node): Path => ({ node, parent: undefined, slot: "Module.body" }));
  const addChildren = (value: unknown, parent: Path, field: string): void => {
    if (typeof value !== "object" || value === null || field === "span") return;
    if ("type" in value && value.type === "Identifier" && !isWanted(value as Identifier)) return;
    // Lists, arguments and the like are no nodes themselves.
    if (!("type" in value)) for (const inner of Object.values(value)) addChildren(inner, parent, field);
    else waiting.push({ node: value as Path["node"], parent, slot: `${parent.node.type}.${field}` });
  };
  for (let path = waiting.pop(); path; path = waiting.pop()) {
    const { node } = path;
    if (node.type === "Identifier") found.push(path);
    else for (const field in node) addChildren(Reflect.get(node, field), path, field);
  }
  return found.sort((a, b) => a.node.span.start - b.node.span.start);
}

function unitsByByte(code: string): Uint32Array {
  const units = new Uint32Array(Buffer.byteLength(code) + 1);
  let byte = 0;
  let unit = 0;
  for (const character of code) {
    byte += character < "\x80" ? 1 : Buffer.byteLength(character);
    unit += character.length;
    units[byte] = unit;
  }
  return units;
}

/** What an identifier can lie in and still be what is declared or assigned. */
const PATTERN_SLOTS = new Set([
  "ArrayPattern.elements",
  "AssignmentPattern.left",
  "AssignmentPatternProperty.key",
  "KeyValuePatternProperty.value",
  "ObjectPattern.properties",
  "ParenthesisExpression.expression",
  "RestElement.argument",
]);

/** The whole pattern that gives the identifier a value, or else the identifier with its parentheses. */
export function patternAround(identifier: Path): Path {
  let path = identifier;
  while (path.parent && PATTERN_SLOTS.has(path.slot)) path = path.parent;
  return path;
}

/** The names that a pattern declares. */
export function namesIn(pattern: Swc.Pattern | Swc.ObjectPatternProperty | undefined): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.value];
    case "ArrayPattern":
      return pattern.elements.flatMap(namesIn);
    case "ObjectPattern":
      return pattern.properties.flatMap(namesIn);
    case "AssignmentPattern":
      return namesIn(pattern.left);
    case "AssignmentPatternProperty":
      return namesIn(pattern.key);
    case "KeyValuePatternProperty":
      return namesIn(pattern.value);
    case "RestElement":
      return namesIn(pattern.argument);
    default:
      return [];
  }
}
