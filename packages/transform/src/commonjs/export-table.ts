// Reads the getters that SWC defines for a module's exports, ahead of the module's own code. There are two forms:
//
//   Object.defineProperty(exports, "a", { enumerable: true, get: function() { return a; } });
//
//   function _export(target, all) { … }
//   _export(exports, { get a() { return a; }, get b() { return _other.b; } });
import type * as Swc from "@swc/core";

export interface Getter {
  name: string;
  value: Swc.Expression;
}

export interface ExportTable {
  /** The statements that define the getters. */
  statements: Swc.Statement[];
  getters: Getter[];
}

/** Returns undefined for a module with no named or default export. */
export function exportTableOf({ body }: Swc.Module): ExportTable | undefined {
  const [first, second] = body.filter((statement) => !isPreamble(statement));
  if (first?.type === "FunctionDeclaration") return severalGetters(first, second);
  return first && singleGetter(first);
}

/** A directive, the `__esModule` mark, or `0 && …`, which tells Node the names of the exports. */
function isPreamble(statement: Swc.ModuleItem): boolean {
  if (statement.type !== "ExpressionStatement") return false;
  const { expression } = statement;
  if (expression.type === "BinaryExpression") return expression.left.type === "NumericLiteral";
  return expression.type === "StringLiteral" || definitionIn(statement)?.name === "__esModule";
}

function singleGetter(statement: Swc.ModuleItem): ExportTable | undefined {
  const definition = definitionIn(statement);
  const get = definition?.descriptor.properties[1];
  const isGetter = get?.type === "KeyValueProperty" && keyOf(get.key) === "get";
  const value = isGetter && get.value.type === "FunctionExpression" ? returnedBy(get.value.body) : undefined;
  if (!definition || !value) return undefined;
  return { statements: [statement as Swc.Statement], getters: [{ name: definition.name, value }] };
}

function severalGetters(helper: Swc.FunctionDeclaration, next: Swc.ModuleItem | undefined): ExportTable | undefined {
  const call = next && callOnExports(next);
  const table = call?.arguments[1]?.expression;
  const callsHelper = call?.callee.type === "Identifier" && call.callee.value === helper.identifier.value;
  if (!callsHelper || table?.type !== "ObjectExpression") return undefined;
  const getters = table.properties.map(getterOf);
  if (getters.length < 2 || !getters.every((getter) => getter !== undefined)) return undefined;
  return { statements: [helper, next as Swc.Statement], getters };
}

function getterOf(property: Swc.Property | Swc.SpreadElement): Getter | undefined {
  if (property.type !== "GetterProperty") return undefined;
  const name = keyOf(property.key);
  // SWC has moved the body into `function`, which its types do not show yet.
  const { body } = (property as { function?: Swc.Fn }).function ?? property;
  const value = returnedBy(body);
  return name === undefined || !value ? undefined : { name, value };
}

/** `Object.defineProperty(exports, "name", { … })` */
function definitionIn(statement: Swc.ModuleItem): { name: string; descriptor: Swc.ObjectExpression } | undefined {
  const call = callOnExports(statement);
  if (call?.callee.type !== "MemberExpression" || keyOf(call.callee.property) !== "defineProperty") return undefined;
  const name = call.arguments[1]?.expression;
  const descriptor = call.arguments[2]?.expression;
  if (name?.type !== "StringLiteral" || descriptor?.type !== "ObjectExpression") return undefined;
  return { name: name.value, descriptor };
}

function callOnExports(statement: Swc.ModuleItem): Swc.CallExpression | undefined {
  if (statement.type !== "ExpressionStatement" || statement.expression.type !== "CallExpression") return undefined;
  const target = statement.expression.arguments[0]?.expression;
  return target?.type === "Identifier" && target.value === "exports" ? statement.expression : undefined;
}

function keyOf(key: Swc.PropertyName | Swc.PrivateName): string | undefined {
  return key.type === "Identifier" || key.type === "StringLiteral" ? key.value : undefined;
}

function returnedBy(body: { stmts: Swc.Statement[] } | undefined): Swc.Expression | undefined {
  const statement = body?.stmts[0];
  return statement?.type === "ReturnStatement" ? statement.argument : undefined;
}
