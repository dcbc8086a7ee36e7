// `const x = value` → the engine's declarators.
import type * as t from "@babel/types";
import type { DeclarationEdit } from "@weftwork/engine";
import { boundBy } from "../syntax/names.js";
import type { Rewriter } from "./rewriter.js";
import { block, identifier, numbered } from "./templates.js";

export function rewriteDeclaration(it: Rewriter, node: t.VariableDeclaration): void {
  node.declarations = node.declarations.flatMap((declarator) => {
    const edit = it.edits.declarations.get(declarator);
    if (!edit || edit.item !== null) return declarator;
    it.declare(edit.declare);
    return declarators(it, declarator, edit);
  });
}

/** `for (const x of xs) body` → `for (const _item of xs) { const x = …; body }` */
export function rewriteLoopHead(it: Rewriter, loop: t.ForXStatement): void {
  const head = loop.left;
  const declarator = head.type === "VariableDeclaration" ? head.declarations[0] : undefined;
  const edit = declarator && it.edits.declarations.get(declarator);
  if (head.type !== "VariableDeclaration" || !declarator || !edit?.item) return;
  loop.left = {
    type: "VariableDeclaration",
    kind: "const",
    declarations: [{ type: "VariableDeclarator", id: identifier(edit.item) }],
  };
  loop.body = block([
    ...it.templates.statements(edit.declare),
    { ...head, declarations: declarators(it, declarator, edit) },
    loop.body,
  ]);
}

function declarators(
  it: Rewriter,
  { id: pattern, init }: t.VariableDeclarator,
  edit: DeclarationEdit,
): t.VariableDeclarator[] {
  const bound = boundBy(pattern);
  const names = bound.map(({ id }): t.Identifier => ({ ...identifier(id.name), loc: id.loc }));
  for (const [n, name] of edit.renames.entries()) {
    const [variable, fallback] = [bound[n], edit.defaults[n]];
    if (variable) Object.assign(variable.id, { name, loc: undefined });
    if (variable?.owner?.type === "AssignmentPattern" && typeof fallback === "number") {
      variable.owner.right = it.templates.expression(fallback, variable.owner, { value: variable.owner.right });
    }
  }
  // The pattern becomes the target of an assignment. A shorthand whose names differ is printed in full.
  if (edit.renames.length > 0) Object.assign(pattern, { typeAnnotation: null });
  it.following.push(...it.templates.statements(edit.after, pattern, numbered("", names)));
  const declaration = it.templates.statement(edit.code, pattern, { ...numbered("", names), pattern, value: init });
  return (declaration as t.VariableDeclaration).declarations;
}
