// Describes classes and interfaces, with their members.
import type * as t from "@babel/types";
import type { ClassFact, Context } from "@weftwork/engine";
import { isAnonymous, isField, spanOf, startOf, typeSpan } from "../syntax/nodes.js";
import { partsOf } from "../syntax/parameters.js";
import type { Collector, Naming } from "./collector.js";
import { collectFunction, collectKey, modifiersOf } from "./functions.js";
import { isMacro } from "./macros.js";
import { nameKey } from "./scopes.js";

type Field = t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty | t.TSPropertySignature;

export function collectClass(it: Collector, node: t.Class, naming: Naming): void {
  const held = naming.key?.form === "name" ? naming.key.name : naming.isDefault ? "default" : undefined;
  const marks = it.marks([...(naming.marks?.anchors ?? []), startOf(node)], node.decorators);
  it.visit(node.superClass);
  const fact: ClassFact = {
    span: spanOf(node),
    at: node.id?.start ?? naming.at,
    name: node.id?.name ?? held,
    ambient: node.type === "ClassDeclaration" && node.declare === true,
    isExpression: node.type === "ClassExpression",
    extends: node.superClass ? it.scopes.reference(node.superClass) : undefined,
    implements: (node.implements ?? []).map(spanOf),
    marks,
    fields: [],
    context: it.context,
  };
  const index = it.add("classes", node, fact);
  const own = node.type === "ClassExpression" && node.id ? [node.id] : [];
  it.scopes.within({ parameters: own }, () =>
    node.body.body.forEach((member) => collectMember(it, member, fact, index)),
  );
}

export function collectInterface(
  it: Collector,
  node: t.TSInterfaceDeclaration | t.InterfaceDeclaration,
  naming: Naming,
): void {
  const fact: ClassFact = {
    span: spanOf(node),
    at: startOf(node.id),
    name: node.id.name,
    ambient: true,
    isExpression: false,
    implements: (node.extends ?? []).map(spanOf),
    marks: { anchors: [...(naming.marks?.anchors ?? []), startOf(node)] },
    fields: [],
    context: it.context,
  };
  const index = it.add("classes", node, fact);
  // Of an interface of Flow's, only the name and the supertypes count.
  if (node.type === "TSInterfaceDeclaration")
    node.body.body.forEach((member) => collectMember(it, member, fact, index));
}

function collectMember(it: Collector, member: t.Node, owner: ClassFact, index: number): void {
  const inside = (isStatic: boolean): Partial<Context> => ({
    class: index,
    this: isStatic ? "class" : "instance",
    strict: true,
    once: false,
    block: spanOf(member),
  });
  if (member.type === "StaticBlock") {
    const visitAll = (): void => member.body.forEach((statement) => it.visit(statement));
    it.inBody(() =>
      it.inContext(inside(true), () => it.scopes.within({ statements: member.body, hoists: true }, visitAll)),
    );
    return;
  }
  if (!("key" in member)) return;
  const marks = it.marks([startOf(member)], "decorators" in member ? member.decorators : undefined);
  const naming = { ...collectKey(it, member), marks, modifiers: modifiersOf(member), memberOf: index };

  if (isField(member) || member.type === "TSPropertySignature") {
    const { key, at, modifiers } = naming;
    const value = "value" in member ? member.value : undefined;
    owner.fields.push({
      span: spanOf(member),
      at,
      key,
      modifiers,
      marks,
      type: typeSpan(member.typeAnnotation),
      value: value ? it.scopes.reference(value) : undefined,
    });
    if (value)
      it.inBody(() =>
        it.inContext(inside(modifiers.includes("static")), () => collectInitializer(it, member, value, naming)),
      );
  } else if (
    member.type === "ClassMethod" ||
    member.type === "ClassPrivateMethod" ||
    member.type === "TSDeclareMethod" ||
    member.type === "TSMethodSignature"
  ) {
    const constructor = it.facts.functions.length;
    collectFunction(it, member, naming);
    if (member.type === "ClassMethod")
      it.inContext({ ...inside(false), function: it.nodes.functions.indexOf(member, constructor) }, () =>
        collectParameterProperties(it, member),
      );
  }
}

function collectInitializer(it: Collector, field: Field, value: t.Node, naming: Naming & { at: number }): void {
  it.visit(value, naming);
  if (!it.wants("set") || isMacro(it, value)) return;
  const isManaged = field.type === "ClassAccessorProperty" || !!naming.marks?.decorators?.length;
  const form = isManaged ? "managedField" : "field";
  it.add("writes", field, {
    start: naming.at,
    at: naming.at,
    form,
    object: { form: "this" },
    key: naming.key,
    namesValue: isAnonymous(value),
    context: it.context,
  });
}

function collectParameterProperties(it: Collector, method: t.ClassMethod): void {
  for (const parameter of method.params) {
    const { target } = partsOf(parameter);
    if (parameter.type === "TSParameterProperty" && target.type === "Identifier" && it.wants("set")) {
      const at = spanOf(target)[0];
      it.add("writes", parameter, {
        start: at,
        at,
        form: "parameterProperty",
        object: { form: "this" },
        key: nameKey(target.name),
        context: it.context,
      });
    }
  }
}
