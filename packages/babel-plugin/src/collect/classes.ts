// Describes classes and interfaces, with their members.
import type * as t from "@babel/types";
import type { ClassFact, Context } from "@weftwork/engine";
import { isAnonymous, isField, spanOf, startOf } from "../syntax/nodes.js";
import { partsOf } from "../syntax/parameters.js";
import { collectMarks } from "./arguments.js";
import type { Collector, Naming } from "./collector.js";
import { collectFunction, collectKey, modifiersOf } from "./functions.js";
import { ingredientsOf } from "./ingredients.js";
import { isMacro } from "./macros.js";
import { nameKey } from "./scopes.js";
import { describeAnnotation, describeType } from "./types.js";

type Field = t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty | t.TSPropertySignature;

export function collectClass(collector: Collector, node: t.Class, naming: Naming): void {
  const held = naming.key?.form === "name" ? naming.key.name : naming.isDefault ? "default" : undefined;
  const name = node.id?.name ?? held;
  const marks = collectMarks(collector, [...(naming.marks?.anchors ?? []), startOf(node)], node.decorators, name);
  collector.visit(node.superClass);
  const fact: ClassFact = {
    span: spanOf(node),
    at: node.id?.start ?? naming.at,
    name,
    ambient: node.type === "ClassDeclaration" && node.declare === true,
    isExpression: node.type === "ClassExpression",
    extends: node.superClass ? collector.scopes.reference(node.superClass) : undefined,
    implements: (node.implements ?? []).map(describeType),
    marks,
    fields: [],
    context: collector.context,
  };
  const index = collector.add("classes", node, fact);
  const own = node.type === "ClassExpression" && node.id ? [node.id] : [];
  collector.scopes.within({ parameters: own }, () =>
    node.body.body.forEach((member) => collectMember(collector, member, fact, index)),
  );
}

export function collectInterface(
  collector: Collector,
  node: t.TSInterfaceDeclaration | t.InterfaceDeclaration,
  naming: Naming,
): void {
  const fact: ClassFact = {
    span: spanOf(node),
    at: startOf(node.id),
    name: node.id.name,
    ambient: true,
    isExpression: false,
    implements: (node.extends ?? []).map(describeType),
    marks: { anchors: [...(naming.marks?.anchors ?? []), startOf(node)] },
    fields: [],
    context: collector.context,
  };
  const index = collector.add("classes", node, fact);
  // Of an interface of Flow's, only the name and the supertypes count.
  if (node.type === "TSInterfaceDeclaration")
    node.body.body.forEach((member) => collectMember(collector, member, fact, index));
}

function collectMember(collector: Collector, member: t.Node, owner: ClassFact, index: number): void {
  const inside = (isStatic: boolean): Partial<Context> => ({
    class: index,
    this: isStatic ? "class" : "instance",
    strict: true,
    once: undefined,
    block: spanOf(member),
  });
  if (member.type === "StaticBlock") {
    const visitAll = (): void => member.body.forEach((statement) => collector.visit(statement));
    collector.inBody(() =>
      collector.inContext(inside(true), () =>
        collector.scopes.within({ statements: member.body, hoists: true }, visitAll),
      ),
    );
    return;
  }
  if (!("key" in member)) return;
  const decorators = "decorators" in member ? member.decorators : undefined;
  const marks = collectMarks(collector, [startOf(member)], decorators, owner.name);
  const { key, at } = collectKey(collector, member);
  const naming = { key, at, marks, modifiers: modifiersOf(member), memberOf: index };

  if (isField(member) || member.type === "TSPropertySignature") {
    const { modifiers } = naming;
    const value = "value" in member ? member.value : undefined;
    owner.fields.push({
      span: spanOf(member),
      at,
      key,
      modifiers,
      marks,
      type: describeAnnotation(member.typeAnnotation),
      value: value ? collector.scopes.reference(value) : undefined,
      madeFrom: value ? ingredientsOf(value) : undefined,
    });
    if (value)
      collector.inBody(() =>
        collector.inContext(inside(modifiers.includes("static")), () =>
          collectInitializer(collector, member, value, naming),
        ),
      );
  } else if (
    member.type === "ClassMethod" ||
    member.type === "ClassPrivateMethod" ||
    member.type === "TSDeclareMethod" ||
    member.type === "TSMethodSignature"
  ) {
    const constructor = collector.facts.functions.length;
    collectFunction(collector, member, naming);
    if (member.type === "ClassMethod" && member.kind === "constructor")
      collector.inContext({ ...inside(false), function: collector.nodes.functions.indexOf(member, constructor) }, () =>
        collectParameterProperties(collector, member),
      );
  }
}

function collectInitializer(collector: Collector, field: Field, value: t.Node, naming: Naming & { at: number }): void {
  collector.visit(value, naming);
  if (!collector.wants("set") || isMacro(collector, value)) return;
  const isManaged = field.type === "ClassAccessorProperty" || !!naming.marks?.decorators?.length;
  const form = isManaged ? "managedField" : "field";
  collector.add("writes", field, {
    start: naming.at,
    at: naming.at,
    form,
    object: { form: "this" },
    key: naming.key,
    namesValue: isAnonymous(value) || undefined,
    context: collector.context,
  });
}

function collectParameterProperties(collector: Collector, method: t.ClassMethod): void {
  for (const parameter of method.params) {
    const { target } = partsOf(parameter);
    if (parameter.type === "TSParameterProperty" && target.type === "Identifier" && collector.wants("set")) {
      const at = spanOf(target)[0];
      collector.add("writes", parameter, {
        start: at,
        at,
        form: "parameterProperty",
        object: { form: "this" },
        key: nameKey(target.name),
        context: collector.context,
      });
    }
  }
}
