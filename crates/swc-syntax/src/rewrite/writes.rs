//! `object.key = value` → the engine's code for it, and the same for targets and field initialisers.

use std::mem::take;

use swc_core::common::Spanned;
use swc_core::ecma::ast::*;
use weftwork_engine::plan::{Template, WriteEdit};

use super::chains::take_member;
use super::rewriter::Rewriter;
use super::templates::{Hole, Holes};
use crate::syntax::nodes::{address, unwrap_mut};

impl Rewriter<'_> {
    pub(super) fn rewrite_write(&mut self, node: &mut Expr) {
        let Some(edit) = self.writes.remove(&address(node)) else { return };
        *node = match take(node) {
            Expr::Assign(AssignExpr { left: AssignTarget::Simple(target), right, .. }) => {
                self.write(edit, *Box::<Expr>::from(target), Holes::value(*right))
            }
            Expr::Update(update) => self.write(edit, *update.arg, Holes::default()),
            other => other,
        };
    }

    pub(super) fn rewrite_target(&mut self, node: &mut Pat) {
        let Some(edit) = self.writes.remove(&address(node)) else { return };
        *node = match take(node) {
            Pat::Ident(name) => Pat::Expr(self.write(edit, name.id.into(), Holes::default()).into()),
            Pat::Expr(target) => Pat::Expr(self.write(edit, *target, Holes::default()).into()),
            other => other,
        };
    }

    /// `{ x = 1 }` → `{ x: target = 1 }`
    pub(super) fn rewrite_shorthand_target(&mut self, node: &mut ObjectPatProp) {
        let Some(edit) = self.writes.remove(&address(node)) else { return };
        let ObjectPatProp::Assign(shorthand) = node else { return };
        shorthand.value.iter_mut().for_each(|default| self.rewrite_default(edit.default, default));
        let target = self.write(edit, shorthand.key.id.clone().into(), Holes::default());
        *node = in_full(shorthand, Pat::Expr(target.into()));
    }

    pub(super) fn rewrite_default(&mut self, template: Option<Template>, default: &mut Expr) {
        if let Some(template) = template {
            *default = self.templates.expression(template, default.span().lo, &mut Holes::value(take(default)));
        }
    }

    /// Puts `value` back into the field.
    pub(super) fn rewrite_field(&mut self, member: &mut ClassMember, mut value: Box<Expr>) {
        let edit = self.writes.remove(&address(member));
        self.rewrite_default(edit.map(|edit| edit.code), &mut value);
        field_value(member).into_iter().zip([value]).for_each(|(slot, value)| *slot = Some(value));
    }

    fn write(&mut self, edit: &WriteEdit, mut target: Expr, mut holes: Holes) -> Expr {
        let place = match take(unwrap_mut(&mut target)) {
            Expr::Ident(name) => {
                holes.set("name", Hole::Name(name.clone()));
                name.span.lo
            }
            member => {
                let (object, place) = take_member(member, "key", &mut holes);
                holes.set("object", Hole::Expression(object));
                place
            }
        };
        self.declare(edit.declare, place, &mut Holes::default());
        self.templates.expression(edit.code, place, &mut holes)
    }
}

pub fn field_value(member: &mut ClassMember) -> Option<&mut Option<Box<Expr>>> {
    match member {
        ClassMember::ClassProp(ClassProp { value, .. })
        | ClassMember::PrivateProp(PrivateProp { value, .. })
        | ClassMember::AutoAccessor(AutoAccessor { value, .. }) => Some(value),
        _ => None,
    }
}

/// The shorthand property with `target` in place of its variable.
pub fn in_full(shorthand: &mut AssignPatProp, target: Pat) -> ObjectPatProp {
    let value = match shorthand.value.take() {
        Some(right) => Pat::Assign(AssignPat { span: shorthand.span, left: target.into(), right }),
        None => target,
    };
    ObjectPatProp::KeyValue(KeyValuePatProp {
        key: PropName::Ident(shorthand.key.id.clone().into()),
        value: value.into(),
    })
}
