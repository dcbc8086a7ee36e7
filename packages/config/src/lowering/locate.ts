// Finds where a value was written, by going through it and its expression together.
import type * as t from "@babel/types";
import type { Module, Modules } from "@weftwork/modules";
import { nameOf, parser } from "@weftwork/syntax";
import { bare, declarationOf } from "./declarations.js";
import { weftworkExport } from "./literal.js";
import { writtenAt, type Parts, type Written } from "./sources.js";

/** An expression, with the module whose names it sees. JSON has none. */
interface Expression {
  node: t.Node;
  file: string;
  module?: Module;
}

/** Constants can refer to each other in a cycle. */
const MAX_DEPTH = 64;
const ALWAYS_AN_ITEM = ["ObjectExpression", "ArrayExpression", "StringLiteral", "TemplateLiteral"];

export function locate(value: unknown, node: t.Node, module: Module, modules: Modules): Written {
  return new Locator(modules).locate(value, { node, file: module.file, module });
}

export function locateJson(value: unknown, file: string, text: string): Written {
  const node = parser().parseExpression(text, { errorRecovery: true });
  return new Locator().locate(value, { node, file });
}

/** `config` is what the script exports. */
export function locateScript(config: unknown, file: string, modules: Modules): Written {
  const found = modules.findExport(modules.read(file), "default");
  const node = declarationOf(found);
  if (found && node) return locate(config, node, found.module, modules);
  return { file, start: 0, end: 0, keyStart: null, parts: {} };
}

class Locator {
  constructor(private readonly modules?: Modules) {}

  locate(value: unknown, given: Expression): Written {
    const expression = this.follow(given);
    const { node, file } = expression;
    if (node.type === "ArrayExpression" && Array.isArray(value))
      return writtenAt(file, node, this.locateItems(value, this.itemsOf(expression)));
    if (node.type === "ObjectExpression" && typeof value === "object" && value !== null)
      return writtenAt(file, node, this.locateProperties({ ...value }, expression));
    return writtenAt(file, node);
  }

  /** Through constants, `defineConfig(…)` and `condition && …`, to the expression that gave the value. */
  private follow(expression: Expression, depth = 0): Expression {
    const node = bare(expression.node);
    const { module } = expression;
    if (!module || depth > MAX_DEPTH) return { ...expression, node };
    const isDefine = node.type === "CallExpression" && weftworkExport(node.callee, module) === "defineConfig";
    const isGuarded = node.type === "LogicalExpression" && node.operator === "&&";
    const inner = isDefine ? node.arguments[0] : isGuarded ? node.right : undefined;
    if (inner) return this.follow({ ...expression, node: inner }, depth + 1);

    // To read a package would make it one of the files that the config is made from.
    const isOwn = node.type === "Identifier" && (module.imports.get(node.name)?.module ?? ".").startsWith(".");
    const found = isOwn ? this.modules?.findLocal(module, node.name) : undefined;
    const declared = declarationOf(found);
    if (!found || !declared) return { ...expression, node };
    return this.follow({ node: declared, file: found.module.file, module: found.module }, depth + 1);
  }

  private locateProperties(value: Record<string, unknown>, object: Expression, depth = 0): Parts {
    if (object.node.type !== "ObjectExpression" || depth > MAX_DEPTH) return {};
    const entries = object.node.properties.flatMap((property): [string, Written | undefined][] => {
      if (property.type === "SpreadElement") {
        const spread = this.follow({ ...object, node: property.argument });
        return Object.entries(this.locateProperties(value, spread, depth + 1));
      }
      const key = property.computed ? undefined : nameOf(property.key);
      if (key === undefined || property.type !== "ObjectProperty" || !Object.hasOwn(value, key)) return [];
      const part = this.locate(value[key], { ...object, node: property.value });
      // A key and its value share one `file`, so one that is in another has no key there.
      const keyStart = part.file === object.file ? (property.key.start ?? null) : null;
      return [[key, { ...part, keyStart }]];
    });
    return Object.fromEntries(entries);
  }

  /** With the items of each spread whose array is written out. */
  private itemsOf(array: Expression, depth = 0): Expression[] {
    const elements = array.node.type === "ArrayExpression" ? array.node.elements : [];
    return elements.flatMap((node) => {
      if (node?.type !== "SpreadElement") return node ? [{ ...array, node }] : [];
      const spread = this.follow({ ...array, node: node.argument });
      const isWrittenOut = spread.node.type === "ArrayExpression" && depth < MAX_DEPTH;
      return isWrittenOut ? this.itemsOf(spread, depth + 1) : [{ ...array, node }];
    });
  }

  /** A spread or a condition may give any number of items. Only those before the first and after the last are sure. */
  private locateItems(values: unknown[], items: Expression[]): Parts {
    const isSure = (item: Expression): boolean =>
      item.node.type !== "LogicalExpression" && ALWAYS_AN_ITEM.includes(this.follow(item).node.type);
    const isEven = items.length === values.length && items.every(({ node }) => node.type !== "SpreadElement");
    const first = isEven ? items.length : items.findIndex((item) => !isSure(item));
    const last = items.findLastIndex((item) => !isSure(item));
    // A list that is uneven for no reason to be seen was changed after it was written.
    if (first < 0) return {};
    const entries = items.flatMap((item, n) => {
      const position = n < first ? n : n > last ? n + values.length - items.length : -1;
      return position in values ? [[position, this.locate(values[position], item)]] : [];
    });
    return Object.fromEntries(entries) as Parts;
  }
}
