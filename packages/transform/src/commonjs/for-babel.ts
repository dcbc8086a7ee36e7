// Babel's CommonJS has plain properties, but they are only copies: the module never sees a stand-in that a test has put
// there. This runs before Babel's own plugin, and has the module read each exported variable from its property, as tsc does.
//
//   export let count = 0;                  let count = exports.count = 0;
//   show(count);                           show(exports.count);
//   count += 1;                            count = exports.count, exports.count = count = count + 1;
import type * as Babel from "@babel/core";

type Types = typeof Babel.types;
type Program = Babel.NodePath<Babel.types.Program>;

interface State extends Babel.PluginPass {
  /** The names of `export var`, `export let` and `export const`. */
  variables: string[];
  /** The names of `export { … }`. */
  listed: string[];
}

export function exportsAsUnderTsc({ types: t }: typeof Babel): Babel.PluginObj<State> {
  return {
    visitor: {
      Program: {
        // Later on, an enum or a namespace looks like a variable too.
        enter(program): void {
          this.variables = program.node.body.flatMap((statement) =>
            Object.keys(isExportedVariable(statement) ? t.getBindingIdentifiers(statement.declaration) : {}),
          );
        },
        exit(program): void {
          this.listed = listedNames(program.node);
          if (this.variables.length === 0) return;
          program.node.body = program.node.body.flatMap((statement) => oneDeclaratorEach(t, statement));
          program.scope.crawl();
          readFromExports(t, program, this.variables);
        },
      },
      // Babel's plugin refuses `export * as name from "module"`, and takes an import and an export in its place.
      ExportNamespaceSpecifier({ node, parent, parentPath, scope }): void {
        const { source } = parent as Babel.types.ExportNamedDeclaration;
        if (!source) return;
        const local = scope.generateUidIdentifier("namespace");
        const [request] = parentPath.replaceWithMultiple([
          t.importDeclaration([t.importNamespaceSpecifier(local)], source),
          t.exportNamedDeclaration(null, [t.exportSpecifier(t.cloneNode(local), node.exported)]),
        ]);
        if (request) scope.registerDeclaration(request);
      },
      // It misses the write in `for (var key in object)`, and sees `key = key`.
      ForXStatement({ node, scope }): void {
        if (node.left.type !== "VariableDeclaration" || node.left.kind !== "var" || scope.getFunctionParent()) return;
        const writes = Object.keys(t.getBindingIdentifiers(node.left)).map((name) =>
          t.expressionStatement(t.assignmentExpression("=", t.identifier(name), t.identifier(name))),
        );
        node.body = t.blockStatement([...writes, node.body]);
      },
    },
    // A property that is there already stays configurable as it becomes a getter, so a test can spy on a re-export.
    post(file): void {
      const property = (name: string): Babel.types.MemberExpression =>
        t.memberExpression(t.identifier("exports"), t.stringLiteral(name), true);
      const statements = this.listed.map((name) =>
        t.expressionStatement(t.assignmentExpression("=", property(name), t.buildUndefinedNode())),
      );
      file.ast.program.body.unshift(...statements);
    },
  };
}

function isExportedVariable(
  statement: Babel.types.Statement,
): statement is Babel.types.ExportNamedDeclaration & { declaration: Babel.types.VariableDeclaration } {
  return statement.type === "ExportNamedDeclaration" && statement.declaration?.type === "VariableDeclaration";
}

function listedNames({ body }: Babel.types.Program): string[] {
  const specifiers = body.flatMap((node) => (node.type === "ExportNamedDeclaration" ? node.specifiers : []));
  return specifiers.map(({ exported }) => (exported.type === "Identifier" ? exported.name : exported.value));
}

/** Babel sets some properties only after the whole statement, which is too late for its next declarator. */
function oneDeclaratorEach(t: Types, statement: Babel.types.Statement): Babel.types.Statement[] {
  if (!isExportedVariable(statement) || statement.declaration.declarations.length === 1) return [statement];
  const { kind, declarations } = statement.declaration;
  return declarations.map((declarator) => t.exportNamedDeclaration(t.variableDeclaration(kind, [declarator])));
}

function readFromExports(t: Types, program: Program, names: string[]): void {
  const variables = new Set(names);
  const isVariable = (path: Babel.NodePath, name: string): boolean =>
    variables.has(name) && path.scope.getBinding(name)?.scope === program.scope;
  const property = (path: Babel.NodePath, name: string): Babel.types.MemberExpression => {
    while (path.scope.getBinding("exports")) path.scope.rename("exports");
    return t.memberExpression(t.identifier("exports"), t.identifier(name));
  };
  const refreshed = new WeakSet<Babel.types.Node>();
  /** For a write that starts from the old value. */
  const refreshFirst = (write: Babel.NodePath<Babel.types.Expression>, target: Babel.types.Node): void => {
    if (target.type !== "Identifier" || !isVariable(write, target.name) || refreshed.has(write.node)) return;
    refreshed.add(write.node);
    const refresh = t.assignmentExpression("=", t.identifier(target.name), property(write, target.name));
    write.replaceWith(t.sequenceExpression([refresh, write.node]));
  };

  program.traverse({
    Identifier(path): void {
      const { name } = path.node;
      if (!isVariable(path, name) || !isRead(path) || isInOwnPattern(t, path)) return;
      const value = t.inherits(property(path, name), path.node);
      // A call must not get `exports` as its `this`.
      const isCalled = (path.key === "callee" && !path.parentPath.isNewExpression()) || path.key === "tag";
      if (path.parent.type === "ObjectProperty") path.parent.shorthand = false;
      path.replaceWith(isCalled ? t.sequenceExpression([t.numericLiteral(0), value]) : value);
    },
    AssignmentExpression(path): void {
      if (path.node.operator !== "=") refreshFirst(path, path.node.left);
    },
    UpdateExpression(path): void {
      refreshFirst(path, path.node.argument);
    },
  });
}

function isRead(path: Babel.NodePath): boolean {
  const isLoopTarget = path.key === "left" && path.parentPath?.isForXStatement() === true;
  const isSpecial = path.parent.type === "UpdateExpression" || path.parent.type === "ExportSpecifier";
  return path.isReferencedIdentifier() && !isLoopTarget && !isSpecial;
}

/** As in `const { a, b = a } = value`, whose properties Babel sets after the whole pattern. */
function isInOwnPattern(t: Types, path: Babel.NodePath<Babel.types.Identifier>): boolean {
  const sets = (outer: Babel.NodePath): boolean =>
    outer.isPattern() && Object.hasOwn(t.getBindingIdentifiers(outer.node), path.node.name);
  return path.findParent((outer) => outer.isFunction() || sets(outer))?.isPattern() === true;
}
