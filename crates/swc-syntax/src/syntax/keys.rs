//! The names that keys, properties and strings spell. A literal counts where the engine can write it out again exactly.

use std::borrow::Cow;

use swc_core::ecma::ast::*;

use super::chain::{Property, as_access};
use super::nodes::unwrap;

pub fn key_name(key: &PropName) -> Option<Cow<'_, str>> {
    match key {
        PropName::Ident(name) => Some(name.sym.as_str().into()),
        PropName::Str(text) => text.value.as_str().map(Cow::from),
        PropName::Num(number) => whole_number(number),
        PropName::Computed(computed) => property_name(Property::Computed(&computed.expr)),
        _ => None,
    }
}

/// A private name has its `#`.
pub fn property_name(property: Property<'_>) -> Option<Cow<'_, str>> {
    match property {
        Property::Name(name) => Some(name.sym.as_str().into()),
        Property::Private(private) => Some(format!("#{}", private.name).into()),
        Property::Computed(key) => match unwrap(key) {
            Expr::Lit(Lit::Str(text)) => text.value.as_str().map(Cow::from),
            Expr::Lit(Lit::Num(number)) => whole_number(number),
            _ => None,
        },
    }
}

fn whole_number(number: &Number) -> Option<Cow<'static, str>> {
    (f64::from(number.value as u32) == number.value).then(|| (number.value as u32).to_string().into())
}

/// A shorthand has none.
pub fn key_of(property: &Prop) -> Option<&PropName> {
    match property {
        Prop::KeyValue(KeyValueProp { key, .. })
        | Prop::Method(MethodProp { key, .. })
        | Prop::Getter(GetterProp { key, .. })
        | Prop::Setter(SetterProp { key, .. }) => Some(key),
        _ => None,
    }
}

/// Of a member of an object literal.
pub fn name_of(property: &Prop) -> Option<Cow<'_, str>> {
    match property {
        Prop::Shorthand(name) => Some(name.sym.as_str().into()),
        _ => key_name(key_of(property)?),
    }
}

/// The `c` of `c`, `a.b.c` or `a().c`.
pub fn last_name(value: &Expr) -> Option<Cow<'_, str>> {
    match unwrap(value) {
        Expr::Ident(name) => Some(name.sym.as_str().into()),
        other => property_name(as_access(other)?.1),
    }
}

/// The value of a string, or of a template with no holes. There is none where it has a lone surrogate.
pub fn string_of(value: &Expr) -> Option<&str> {
    match unwrap(value) {
        Expr::Lit(Lit::Str(text)) => text.value.as_str(),
        Expr::Tpl(template) => template_string(template),
        _ => None,
    }
}

pub fn template_string(template: &Tpl) -> Option<&str> {
    let [only] = &template.quasis[..] else { return None };
    only.cooked.as_ref()?.as_str()
}
