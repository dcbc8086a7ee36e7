// Works out the edits that keep the properties of `exports` in step with a module's bindings.
import type * as Swc from "@swc/core";
import type { Edit } from "./edits.js";
import type { Getter } from "./export-table.js";
import { bindingOf, identifiersIn, namesIn, patternAround, type Identifier, type Path, type Tree } from "./tree.js";

/** A name of the module that is exported, perhaps several times. */
interface Binding {
  local: string;
  names: string[];
  mentions: Path[];
}

/** Where a binding's value is kept, and the properties that hold copies of it. */
interface Storage {
  local: string;
  home: string;
  copies: string[];
}

const DECLARING_SLOTS = new Set([
  "VariableDeclarator.id",
  "FunctionDeclaration.identifier",
  "ClassDeclaration.identifier",
]);
const WRITING_SLOTS = new Set([
  "AssignmentExpression.left",
  "UpdateExpression.argument",
  "ForInStatement.left",
  "ForOfStatement.left",
]);
const CALLING_SLOTS = new Set(["CallExpression.callee", "TaggedTemplateExpression.tag"]);
const SHORTHAND_SLOTS = new Set(["ObjectExpression.properties", "AssignmentPatternProperty.key"]);

/** SWC has renamed any binding of the module that is called `exports`. */
function propertyOf(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? `exports.${name}` : `exports[${JSON.stringify(name)}]`;
}

/** `a = b = value` */
function assignment(targets: string[], value: string): string {
  return [...targets, value].join(" = ");
}

export class Rewriter {
  readonly edits: Edit[] = [];
  /** Statements that must run before the module requires another, which may require it in turn. */
  private readonly hoisted: string[] = [];
  /** By local name. A write that is no plain assignment goes through one of these, to renew the copies. */
  private readonly accessors = new Map<string, string>();
  /** The declarators that have become assignments. */
  private readonly assigning = new Set<Swc.VariableDeclarator>();

  constructor(
    private readonly tree: Tree,
    /** The name of the object that has the accessors. */
    private readonly holder: string,
    private readonly isVariable: (name: string) => boolean,
  ) {}

  rewrite(getters: Getter[], body: Swc.ModuleItem[]): void {
    const bindings = new Map<string, Binding>();
    for (const { name, value } of getters) {
      if (value.type !== "Identifier") {
        this.passOn({ name, value }, body);
        continue;
      }
      const binding = bindings.get(bindingOf(value)) ?? { local: value.value, names: [], mentions: [] };
      binding.names.push(name);
      bindings.set(bindingOf(value), binding);
    }
    const locals = new Set([...bindings.values()].map(({ local }) => local));
    for (const mention of identifiersIn(body, ({ value }) => locals.has(value)))
      bindings.get(bindingOf(mention.node as Identifier))?.mentions.push(mention);
    for (const binding of bindings.values()) this.rewriteBinding(binding);
  }

  /** Node finds the names in it, and a property that is there already stays configurable as it becomes a getter. */
  header(getters: Getter[]): string {
    const properties = getters.map(({ name }) => `${propertyOf(name)} = void 0;`);
    const accessors = [...this.accessors.values()];
    const holder = accessors.length > 0 ? [`const ${this.holder} = { ${accessors.join(", ")} };`] : [];
    return [properties.join(" "), ...this.hoisted, ...holder].join("\n");
  }

  /** What comes from another module stays a getter. It is defined once that module has been required. */
  private passOn({ name, value }: Getter, body: Swc.ModuleItem[]): void {
    const get = `function () { return ${this.tree.textOf(value as Swc.HasSpan)}; }`;
    const definition = `Object.defineProperty(exports, ${JSON.stringify(name)}, { enumerable: true, get: ${get} });`;
    const module = value.type === "MemberExpression" && value.object.type === "Identifier" && value.object.value;
    const request = body.find(
      (statement) =>
        statement.type === "VariableDeclaration" &&
        statement.declarations.some(({ id }) => id.type === "Identifier" && id.value === module),
    );
    if (request) this.insertAfter(request, `\n${definition}`);
    else this.hoisted.push(definition);
  }

  private rewriteBinding({ local, names, mentions }: Binding): void {
    const isDeclaration = (mention: Path): boolean => DECLARING_SLOTS.has(patternAround(mention).slot);
    const declarations = mentions.filter(isDeclaration);
    const uses = mentions.filter((mention) => !isDeclaration(mention));
    const properties = names.map(propertyOf);
    // TypeScript lets a module export a global that it only describes with `declare`.
    if (declarations.length === 0)
      this.hoisted.push(`${assignment(properties, `typeof ${local} === "undefined" ? void 0 : ${local}`)};`);

    // To ask means to parse the source, so that is left out where the answer changes nothing.
    const hasDeclarator = declarations.some((mention) => patternAround(mention).slot === "VariableDeclarator.id");
    const isInPattern = declarations.some((mention) => patternAround(mention) !== mention);
    const own = hasDeclarator && (uses.length > 0 || isInPattern) ? names.find(this.isVariable) : undefined;
    const home = own === undefined ? local : propertyOf(own);
    const storage = { local, home, copies: properties.filter((property) => property !== home) };

    for (const mention of declarations) {
      if (this.turnsIntoAssignment(patternAround(mention))) this.rewriteWrite(mention, storage);
      else this.publish(patternAround(mention), assignment(properties, local));
    }
    for (const mention of uses) {
      if (WRITING_SLOTS.has(patternAround(mention).slot)) this.rewriteWrite(mention, storage);
      else this.rewriteRead(mention, storage);
    }
  }

  /**
   * A default in a pattern can read a variable that the same pattern has just set, so each must go to its property at once.
   *
   *   const {} = [{ a: exports.a, b: exports.b = exports.a } = value];
   */
  private turnsIntoAssignment({ node, parent, slot }: Path): boolean {
    if (slot !== "VariableDeclarator.id" || node.type === "Identifier") return false;
    const declarator = parent?.node as Swc.VariableDeclarator;
    if (!declarator.init || !namesIn(declarator.id).every(this.isVariable)) return false;
    if (!this.assigning.has(declarator)) {
      this.assigning.add(declarator);
      this.insertBefore(declarator, "{} = [");
      this.insertAfter(declarator, "]");
    }
    return true;
  }

  /** Has `copying` run as soon as the declaration has given its binding a value. */
  private publish({ parent: declaration }: Path, copying: string): void {
    if (declaration?.node.type === "FunctionDeclaration") this.hoisted.push(`${copying};`);
    else if (declaration?.node.type === "ClassDeclaration") this.insertAfter(declaration.node, `\n${copying};`);
    else if (declaration?.parent)
      this.publishVariable(declaration.node as Swc.VariableDeclarator, declaration.parent, copying);
  }

  private publishVariable(declarator: Swc.VariableDeclarator, list: Path, copying: string): void {
    const { declarations } = list.node as Swc.VariableDeclaration;
    if (WRITING_SLOTS.has(list.slot)) {
      // for (var key in object) { exports.key = key; … }
      const { body } = list.parent?.node as Swc.ForOfStatement;
      this.insertBefore(body, `{ ${copying}; `);
      this.insertAfter(body, " }");
    } else if (declarator.init && !list.parent && declarator === declarations.at(-1)) {
      this.insertAfter(list.node, `\n${copying};`);
    } else if (declarator.init) {
      // Where no statement can follow, a declarator that declares nothing can.
      this.insertAfter(declarator, `, {} = [${copying}]`);
    }
  }

  private rewriteRead(mention: Path, { local, home }: Storage): void {
    if (home === local) return;
    // A call must not get `exports` as its `this`.
    const isCalled = CALLING_SLOTS.has(patternAround(mention).slot);
    this.replace(mention, isCalled ? `(0, ${home})` : home);
  }

  private rewriteWrite(mention: Path, { local, home, copies }: Storage): void {
    if (copies.length === 0) {
      this.replace(mention, home);
    } else if (mention.slot === "AssignmentExpression.left") {
      this.replace(mention, assignment(copies, home));
    } else {
      const value = `${this.holder}Value`;
      const setter = `set ${local}(${value}) { ${assignment([...copies, home], value)}; }`;
      this.accessors.set(local, `get ${local}() { return ${home}; }, ${setter}`);
      this.replace(mention, `${this.holder}.${local}`);
    }
  }

  private replace({ node, slot }: Path, text: string): void {
    const key = SHORTHAND_SLOTS.has(slot) ? `${this.tree.textOf(node)}: ` : "";
    this.edits.push({ ...this.tree.rangeOf(node), text: key + text });
  }

  private insertBefore(node: Swc.HasSpan, text: string): void {
    const { start } = this.tree.rangeOf(node);
    this.edits.push({ start, end: start, text });
  }

  private insertAfter(node: Swc.HasSpan, text: string): void {
    const { end } = this.tree.rangeOf(node);
    this.edits.push({ start: end, end, text });
  }
}
