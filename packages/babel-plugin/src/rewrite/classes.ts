// Erases declared decorators, captures the arguments of others, and adds the engine's members and decorators.
import type * as t from "@babel/types";
import type { ClassEdit, Template } from "@weftwork/engine";
import { startOf, unwrap } from "../syntax/nodes.js";
import { partsOf } from "../syntax/parameters.js";
import type { Rewriter } from "./rewriter.js";
import type { Holes } from "./templates.js";

type Decorated = t.Node & { decorators?: t.Decorator[] | null };

export function rewriteClass(it: Rewriter, node: t.Class): void {
  const edit = it.edits.classes.get(node);
  if (!edit) return;
  const members = node.body.body;
  const parameters = members.flatMap((member) =>
    "params" in member ? member.params.map((parameter) => partsOf(parameter).decorated) : [],
  );
  const holes: Holes = {};
  for (const decorated of [node, ...members, ...parameters]) rewriteDecorators(it, decorated, edit, holes);

  const place = node.id ?? node;
  const added = (template: Template | null): t.ClassBody["body"] =>
    template === null ? [] : (it.templates.expression(template, place, holes) as t.ClassExpression).body.body;
  node.body.body = [...added(edit.first), ...members, ...added(edit.last)];
  if (edit.decorator !== null)
    node.decorators?.push({ type: "Decorator", expression: it.templates.expression(edit.decorator) });
  it.declare(edit.declare, place, holes);
}

/** Puts the arguments of erased decorators into `holes`. */
function rewriteDecorators(it: Rewriter, decorated: Decorated, edit: ClassEdit, holes: Holes): void {
  const kept = decorated.decorators?.filter((decorator) => {
    const call = unwrap(decorator.expression);
    const erased = edit.erased.indexOf(startOf(decorator));
    const [, capture] = edit.captured.find(([at]) => at === startOf(decorator)) ?? [];
    if (call.type === "CallExpression" && erased >= 0) holes[`arguments${erased}`] = call.arguments;
    if (call.type === "CallExpression" && capture !== undefined) {
      call.arguments = [
        { type: "SpreadElement", argument: it.templates.expression(capture, call, { arguments: call.arguments }) },
      ];
    }
    return erased < 0;
  });
  if (!kept) return;
  const all = kept.flatMap((decorator) => {
    const beside = (after: boolean): t.Decorator[] =>
      edit.inserted
        .filter((insertion) => insertion.at === startOf(decorator) && insertion.after === after)
        .map(({ code }) => ({ type: "Decorator", expression: it.templates.expression(code, decorator) }));
    return [...beside(false), decorator, ...beside(true)];
  });
  decorated.decorators = all.length > 0 ? all : null;
}
