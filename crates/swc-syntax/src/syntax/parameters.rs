//! A parameter, taken apart.

use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::*;

pub struct Parts<'n> {
    pub span: Span,
    pub decorators: &'n [Decorator],
    pub property: Option<&'n TsParamProp>,
    pub target: Target<'n>,
    pub ty: Option<&'n TsTypeAnn>,
    pub default: Option<&'n Expr>,
    pub is_rest: bool,
}

#[derive(Clone, Copy)]
pub enum Target<'n> {
    Name(&'n BindingIdent),
    Pattern(&'n Pat),
}

impl<'n> Parts<'n> {
    pub fn of_pattern(pat: &'n Pat) -> Self {
        let (inner, default) = pat.as_assign().map_or((pat, None), |assign| (&assign.left, Some(&*assign.right)));
        let target = inner.as_rest().map_or(inner, |rest| &rest.arg);
        let target = target.as_ident().map_or(Target::Pattern(target), Target::Name);
        Self {
            span: pattern_span(pat),
            decorators: &[],
            property: None,
            target,
            ty: type_of(inner),
            default,
            is_rest: inner.is_rest(),
        }
    }

    pub fn of_parameter(parameter: &'n Param) -> Self {
        Self { span: parameter.span, decorators: &parameter.decorators, ..Self::of_pattern(&parameter.pat) }
    }

    pub fn of_constructor_parameter(parameter: &'n ParamOrTsParamProp) -> Option<Self> {
        let Some(property) = parameter.as_ts_param_prop() else { return parameter.as_param().map(Self::of_parameter) };
        let assign = property.param.as_assign();
        let name = property.param.as_ident().or_else(|| assign?.left.as_ident())?;
        Some(Self {
            span: property.span,
            decorators: &property.decorators,
            property: Some(property),
            target: Target::Name(name),
            ty: name.type_ann.as_deref(),
            default: assign.map(|assign| &*assign.right),
            is_rest: false,
        })
    }

    pub fn name(&self) -> Option<&'n Ident> {
        match self.target {
            Target::Name(name) => Some(&name.id),
            Target::Pattern(_) => None,
        }
    }

    /// The variables that it binds.
    pub fn names(&self) -> Vec<&'n Ident> {
        match self.target {
            Target::Name(name) => vec![&name.id],
            Target::Pattern(pattern) => super::names::bound_by(pattern).iter().map(|bound| &bound.id.id).collect(),
        }
    }
}

pub fn pattern_span(pattern: &Pat) -> Span {
    pattern.as_rest().map_or_else(|| pattern.span(), rest_span)
}

/// Among an arrow's parameters, SWC's own span may start after the dots.
pub fn rest_span(rest: &RestPat) -> Span {
    if rest.dot3_token.is_dummy() { rest.span } else { rest.span.with_lo(rest.dot3_token.lo) }
}

fn type_of(pat: &Pat) -> Option<&TsTypeAnn> {
    match pat {
        Pat::Ident(BindingIdent { type_ann, .. })
        | Pat::Array(ArrayPat { type_ann, .. })
        | Pat::Object(ObjectPat { type_ann, .. })
        | Pat::Rest(RestPat { type_ann, .. }) => type_ann.as_deref(),
        _ => None,
    }
}
