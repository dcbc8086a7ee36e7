// What a name refers to. Babel's own scopes would do, but these give the same answers as the SWC plugin's, and work
// on a bare AST, as the project index needs.
import type * as t from "@babel/types";
import type { Import, Key, Reference } from "@weftwork/engine";
import { boundBy, boundNames, ownNames, varDeclarations } from "../syntax/names.js";
import {
  annotatedType,
  castOf,
  dottedPath,
  isMember,
  isNamed,
  keyName,
  lastName,
  requiredModule,
  spanOf,
  unwrap,
} from "../syntax/nodes.js";
import { partsOf } from "../syntax/parameters.js";
import { describeType } from "./types.js";

/** The most steps of `a.b.c` that are followed. */
const MAX_PATH = 16;
const UNKNOWN: Reference = { form: "unknown" };

export interface Binding {
  type?: t.Node;
  /** Its first value, unless a pattern takes that apart. */
  value?: t.Node | null;
  /** The path after `new`. */
  instanceOf?: string[];
  import?: Import;
  /** It starts as this property of the variable of this name. */
  taken?: [object: string, name: string];
  /** Where the comments of its declaration end. */
  anchors?: number[];
}

export interface ScopeSource {
  statements?: t.Node[];
  parameters?: t.Node[];
  /** It is a function or the program, where `var` lands. */
  hoists?: boolean;
}

type Bindings = Map<string, Binding>;

export class Scopes {
  /** Most scopes are never asked, so each is read on first use. */
  private readonly stack: { source: ScopeSource; bindings?: Bindings }[] = [];

  within(source: ScopeSource, visit: () => void): void {
    this.stack.push({ source });
    visit();
    this.stack.pop();
  }

  private bindingsAt(depth: number): Bindings {
    const scope = this.stack[depth];
    return scope ? (scope.bindings ??= bindingsOf(scope.source)) : new Map();
  }

  find(name: string): { binding: Binding; isTopLevel: boolean } | undefined {
    for (let depth = this.stack.length - 1; depth >= 0; depth--) {
      const binding = this.bindingsAt(depth).get(name);
      if (binding) return { binding, isTopLevel: depth === 0 };
    }
    return undefined;
  }

  topLevel(): string[] {
    return [...this.bindingsAt(0).keys()];
  }

  imports(): [string, Import][] {
    return [...this.bindingsAt(0)].flatMap(([name, binding]): [string, Import][] =>
      binding.import ? [[name, binding.import]] : [],
    );
  }

  reference(value: t.Node, depth = 0): Reference {
    const node = unwrap(value);
    const cast = castOf(value);
    const module = requiredModule(node);
    if (cast)
      return { form: "typed", type: describeType(cast), name: node.type === "Identifier" ? node.name : undefined };
    if (module !== undefined) return { form: "name", name: module, binding: "local", import: { module, name: "*" } };
    if (depth > MAX_PATH) return UNKNOWN;
    switch (node.type) {
      case "ThisExpression":
        return { form: "this" };
      case "Super":
        return { form: "super" };
      case "MetaProperty":
        return node.meta.name === "import" ? { form: "name", name: "import.meta", binding: "global" } : UNKNOWN;
      case "Identifier":
        return this.variable(node.name);
      case "NewExpression":
        return { form: "instance", of: this.reference(node.callee, depth + 1) };
      default: {
        const key = isMember(node) ? keyOf(node.property, node.computed) : undefined;
        return isMember(node) && key?.form === "name"
          ? { form: "member", object: this.reference(node.object, depth + 1), name: key.name }
          : UNKNOWN;
      }
    }
  }

  private variable(name: string): Reference {
    const { type, instanceOf } = this.find(name)?.binding ?? {};
    if (type) return { form: "typed", type: describeType(type), name };
    const [root, ...members] = instanceOf ?? [];
    if (root === undefined) return this.name(name);
    return {
      form: "instance",
      name,
      of: members.reduce((object, name): Reference => ({ form: "member", object, name }), this.name(root)),
    };
  }

  name(name: string): Reference & { form: "name" } {
    const found = this.find(name);
    return {
      form: "name",
      name,
      binding: !found ? "global" : found.isTopLevel ? "topLevel" : "local",
      import: found?.binding.import ?? this.ofNamespace(found?.binding.taken),
    };
  }

  /** What a variable takes out of a module's namespace is an import too. */
  private ofNamespace(taken: Binding["taken"]): Import | undefined {
    const namespace = taken && this.find(taken[0])?.binding.import;
    return taken && namespace?.name === "*" ? { module: namespace.module, name: taken[1] } : undefined;
  }
}

export function keyOf(value: t.Node, computed?: boolean | null): Key {
  const node = unwrap(value);
  const name = keyName(node, computed);
  if (name !== undefined) return { form: "name", name, private: node.type === "PrivateName" };
  const isSymbol = isMember(node) && !node.computed && isNamed(unwrap(node.object), "Symbol");
  return { form: "computed", span: spanOf(node), symbol: isSymbol ? lastName(node) : undefined };
}

function bindingsOf({ statements = [], parameters = [], hoists }: ScopeSource): Bindings {
  const bindings: Bindings = new Map();
  for (const parameter of parameters) {
    const { target, typed } = partsOf(parameter);
    const type = target.type === "Identifier" ? annotatedType(typed.typeAnnotation) : undefined;
    for (const name of boundNames([target])) bindings.set(name, { type });
  }
  for (const statement of [...statements, ...(hoists ? varDeclarations(statements) : [])]) {
    for (const [name, binding] of declaredBy(statement)) if (!bindings.has(name)) bindings.set(name, binding);
  }
  return bindings;
}

function declaredBy(statement: t.Node, anchors = [statement.start ?? 0]): [string, Binding][] {
  switch (statement.type) {
    case "ImportDeclaration":
      return statement.specifiers.map((specifier) => [
        specifier.local.name,
        { import: { module: statement.source.value, name: importedName(specifier) } },
      ]);
    case "TSImportEqualsDeclaration": {
      const { moduleReference: source } = statement;
      return [
        [
          statement.id.name,
          source.type === "TSExternalModuleReference" ? { import: { module: source.expression.value, name: "*" } } : {},
        ],
      ];
    }
    case "ExportNamedDeclaration":
      return statement.declaration ? declaredBy(statement.declaration, anchors) : [];
    case "VariableDeclaration":
      return statement.declarations.flatMap((declarator, n) => variablesOf(declarator, n === 0 ? anchors : []));
    default:
      return ownNames(statement).map((name) => [name, {}]);
  }
}

function importedName(specifier: t.ImportDeclaration["specifiers"][number]): string {
  if (specifier.type !== "ImportSpecifier") return specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
  return specifier.imported.type === "Identifier" ? specifier.imported.name : specifier.imported.value;
}

function variablesOf({ id: pattern, init }: t.VariableDeclarator, statementAnchors: number[]): [string, Binding][] {
  const value = init && unwrap(init);
  const whole = value && unwrap(isMember(value) ? value.object : value);
  const module = whole ? requiredModule(whole) : undefined;
  return boundBy(pattern).map(({ id, owner }) => {
    const anchors = [...statementAnchors, id.start ?? 0];
    const isWhole = id === pattern;
    const property =
      owner?.type === "ObjectProperty" && pattern.type === "ObjectPattern" && pattern.properties.includes(owner)
        ? owner
        : undefined;
    const key =
      value && isMember(value)
        ? isWhole && keyOf(value.property, value.computed)
        : property && keyOf(property.key, property.computed);
    const name = key ? key.form === "name" && key.name : isWhole && "*";
    if (name && module !== undefined) return [id.name, { import: { module, name }, anchors }];
    const taken: Binding["taken"] =
      name && name !== "*" && whole?.type === "Identifier" ? [whole.name, name] : undefined;
    const type = isWhole ? (annotatedType(id.typeAnnotation) ?? (init ? castOf(init) : undefined)) : undefined;
    const instanceOf =
      isWhole && value?.type === "NewExpression" ? dottedPath(value.callee)?.slice(-MAX_PATH) : undefined;
    return [id.name, { type, value: isWhole ? init : undefined, instanceOf, taken, anchors }];
  });
}

export function nameKey(name: string): Key {
  return { form: "name", name, private: false };
}
