// Describes TypeScript's and Flow's types as trees.
import type * as t from "@babel/types";
import { MAX_TYPE_DEPTH, type TypeFact, type TypeForm } from "@weftwork/engine";
import { annotatedType, spanOf } from "../syntax/nodes.js";

const KEYWORDS = new Map<t.Node["type"], string>([
  ["TSAnyKeyword", "any"],
  ["TSBigIntKeyword", "bigint"],
  ["TSBooleanKeyword", "boolean"],
  ["TSIntrinsicKeyword", "intrinsic"],
  ["TSNeverKeyword", "never"],
  ["TSNullKeyword", "null"],
  ["TSNumberKeyword", "number"],
  ["TSObjectKeyword", "object"],
  ["TSStringKeyword", "string"],
  ["TSSymbolKeyword", "symbol"],
  ["TSThisType", "this"],
  ["TSUndefinedKeyword", "undefined"],
  ["TSUnknownKeyword", "unknown"],
  ["TSVoidKeyword", "void"],
  // Flow's.
  ["AnyTypeAnnotation", "any"],
  ["BooleanTypeAnnotation", "boolean"],
  ["EmptyTypeAnnotation", "empty"],
  ["MixedTypeAnnotation", "mixed"],
  ["NullLiteralTypeAnnotation", "null"],
  ["NumberTypeAnnotation", "number"],
  ["StringTypeAnnotation", "string"],
  ["SymbolTypeAnnotation", "symbol"],
  ["ThisTypeAnnotation", "this"],
  ["VoidTypeAnnotation", "void"],
]);

export function describeType(type: t.Node): TypeFact {
  return { span: spanOf(onlyPart(type) ?? type), form: typeForm(type) };
}

/** Of the type after a colon, if there is one. */
export function describeAnnotation(annotation: t.Node | null | undefined): TypeFact | undefined {
  const type = annotatedType(annotation);
  return type && describeType(type);
}

export function typeForm(type: t.Node, depth = 0): TypeForm {
  if (depth > MAX_TYPE_DEPTH) return "other";
  const only = onlyPart(type);
  if (only) return typeForm(only, depth);
  switch (type.type) {
    case "TSTypeReference":
      return namedForm(type.typeName, type.typeParameters?.params, depth);
    case "TSExpressionWithTypeArguments":
      return namedForm(type.expression, type.typeParameters?.params, depth);
    case "ClassImplements":
    case "GenericTypeAnnotation":
    case "InterfaceExtends":
      return namedForm(type.id, type.typeParameters?.params, depth);
    case "TSParenthesizedType":
      return typeForm(type.typeAnnotation, depth);
    case "TSTypeOperator":
      return type.operator === "readonly" ? typeForm(type.typeAnnotation, depth) : "other";
    case "TSArrayType":
    case "ArrayTypeAnnotation":
      return { array: typeForm(type.elementType, depth + 1) };
    case "TSUnionType":
    case "UnionTypeAnnotation":
      return { union: innerForms(type.types, depth) };
    case "TSIntersectionType":
    case "IntersectionTypeAnnotation":
      return { intersection: innerForms(type.types, depth) };
    case "TSMappedType": {
      const keys = type.typeParameter.constraint;
      const isKeyOf = keys?.type === "TSTypeOperator" && keys.operator === "keyof";
      return isKeyOf ? { mapped: typeForm(keys.typeAnnotation, depth + 1) } : "other";
    }
    case "TSTupleType":
    case "TupleTypeAnnotation":
      return "tuple";
    case "TSConstructorType":
    case "TSFunctionType":
    case "FunctionTypeAnnotation":
      return "function";
    case "TSLiteralType":
      return typeForm(type.literal, depth);
    case "UnaryExpression":
      return typeForm(type.argument, depth);
    case "NumericLiteral":
    case "StringLiteral":
    case "NumberLiteralTypeAnnotation":
    case "StringLiteralTypeAnnotation":
      return "literal";
    case "BooleanLiteral":
    case "BooleanLiteralTypeAnnotation":
      return { named: [String(type.value), []] };
    default: {
      const keyword = KEYWORDS.get(type.type);
      return keyword === undefined ? "other" : { named: [keyword, []] };
    }
  }
}

function innerForms(types: t.Node[], depth: number): TypeForm[] {
  return types.map((type) => typeForm(type, depth + 1));
}

/** The parser makes a union of `| A`. */
function onlyPart(type: t.Node): t.Node | undefined {
  return "types" in type && type.type !== "TSTemplateLiteralType" && type.types.length === 1
    ? type.types[0]
    : undefined;
}

function namedForm(name: t.Node, typeArguments: t.Node[] | undefined, depth: number): TypeForm {
  const dotted = dottedName(name);
  return dotted === undefined ? "other" : { named: [dotted, typeArguments ? innerForms(typeArguments, depth) : []] };
}

function dottedName(name: t.Node): string | undefined {
  if (name.type === "Identifier") return name.name;
  if (name.type !== "TSQualifiedName" && name.type !== "QualifiedTypeIdentifier") return undefined;
  const isFlow = name.type === "QualifiedTypeIdentifier";
  const start = dottedName(isFlow ? name.qualification : name.left);
  return start && `${start}.${(isFlow ? name.id : name.right).name}`;
}
