//! Describes TypeScript's types as trees.

use swc_core::common::Spanned;
use swc_core::ecma::ast::*;
use weftwork_engine::facts::{MAX_TYPE_DEPTH, Type, TypeForm};

use crate::Source;
use crate::syntax::nodes::dotted_path;

pub fn describe_type(source: Source, ty: &TsType) -> Type {
    Type { span: source.span(ty.span()), form: type_form(ty, 0) }
}

/// Of the type after a colon, if there is one.
pub fn describe_annotation(source: Source, annotation: Option<&TsTypeAnn>) -> Option<Type> {
    annotation.map(|annotation| describe_type(source, &annotation.type_ann))
}

/// What a class implements, or an interface extends.
pub fn describe_supertype(source: Source, supertype: &TsExprWithTypeArgs) -> Type {
    let name = dotted_path(&supertype.expr).map(|path| path.join("."));
    Type { span: source.span(supertype.span), form: named_form(name, supertype.type_args.as_deref(), 0) }
}

pub fn type_form(ty: &TsType, depth: usize) -> TypeForm {
    use TsUnionOrIntersectionType::{TsIntersectionType, TsUnionType};
    if depth > MAX_TYPE_DEPTH {
        return TypeForm::Other;
    }
    let keyword = |name: &str| TypeForm::Named(name.into(), Vec::new());
    match ty {
        TsType::TsTypeRef(reference) => {
            named_form(dotted_name(&reference.type_name), reference.type_params.as_deref(), depth)
        }
        TsType::TsParenthesizedType(TsParenthesizedType { type_ann, .. })
        | TsType::TsTypeOperator(TsTypeOperator { op: TsTypeOperatorOp::ReadOnly, type_ann, .. }) => {
            type_form(type_ann, depth)
        }
        TsType::TsArrayType(array) => TypeForm::Array(Box::new(type_form(&array.elem_type, depth + 1))),
        TsType::TsUnionOrIntersectionType(TsUnionType(union)) => joined_form(TypeForm::Union, &union.types, depth),
        TsType::TsUnionOrIntersectionType(TsIntersectionType(intersection)) => {
            joined_form(TypeForm::Intersection, &intersection.types, depth)
        }
        TsType::TsMappedType(mapped) => match mapped.type_param.constraint.as_deref() {
            Some(TsType::TsTypeOperator(TsTypeOperator { op: TsTypeOperatorOp::KeyOf, type_ann, .. })) => {
                TypeForm::Mapped(Box::new(type_form(type_ann, depth + 1)))
            }
            _ => TypeForm::Other,
        },
        TsType::TsTupleType(_) => TypeForm::Tuple,
        TsType::TsFnOrConstructorType(_) => TypeForm::Function,
        TsType::TsLitType(TsLitType { lit: TsLit::Str(_) | TsLit::Number(_), .. }) => TypeForm::Literal,
        TsType::TsLitType(TsLitType { lit: TsLit::Bool(literal), .. }) => keyword(&literal.value.to_string()),
        TsType::TsThisType(_) => keyword("this"),
        TsType::TsKeywordType(ty) => keyword(keyword_name(ty.kind)),
        _ => TypeForm::Other,
    }
}

fn inner_forms(types: &[Box<TsType>], depth: usize) -> Vec<TypeForm> {
    types.iter().map(|ty| type_form(ty, depth + 1)).collect()
}

/// A parser may make a union of `| A`.
fn joined_form(join: fn(Vec<TypeForm>) -> TypeForm, parts: &[Box<TsType>], depth: usize) -> TypeForm {
    match parts {
        [only] => type_form(only, depth),
        _ => join(inner_forms(parts, depth)),
    }
}

fn named_form(name: Option<String>, arguments: Option<&TsTypeParamInstantiation>, depth: usize) -> TypeForm {
    let arguments = arguments.map_or(&[][..], |arguments| &arguments.params);
    name.map_or(TypeForm::Other, |name| TypeForm::Named(name, inner_forms(arguments, depth)))
}

fn dotted_name(name: &TsEntityName) -> Option<String> {
    match name.as_ts_qualified_name() {
        Some(qualified) => Some(format!("{}.{}", dotted_name(&qualified.left)?, qualified.right.sym)),
        None => Some(name.as_ident()?.sym.to_string()),
    }
}

fn keyword_name(kind: TsKeywordTypeKind) -> &'static str {
    use TsKeywordTypeKind::*;
    match kind {
        TsAnyKeyword => "any",
        TsBigIntKeyword => "bigint",
        TsBooleanKeyword => "boolean",
        TsIntrinsicKeyword => "intrinsic",
        TsNeverKeyword => "never",
        TsNullKeyword => "null",
        TsNumberKeyword => "number",
        TsObjectKeyword => "object",
        TsStringKeyword => "string",
        TsSymbolKeyword => "symbol",
        TsUndefinedKeyword => "undefined",
        TsVoidKeyword => "void",
        // Also any that a later SWC adds.
        _ => "unknown",
    }
}
