//! Erases declared decorators, captures the arguments of others, and adds the engine's members and decorators.

use std::mem::take;

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::*;
use weftwork_engine::plan::{ClassEdit, Template};

use super::rewriter::Rewriter;
use super::templates::{Hole, Holes};
use crate::syntax::nodes::{address, unwrap_mut};

impl Rewriter<'_> {
    pub(super) fn rewrite_class(&mut self, class: &mut Class) {
        let Some(edit) = self.classes.remove(&address(class)) else { return };
        let mut holes = Holes::default();
        for decorators in class.body.iter_mut().flat_map(decorator_lists).chain([&mut class.decorators]) {
            self.rewrite_decorators(decorators, edit, &mut holes);
        }

        let place = class.span.lo;
        let mut added = |template: Option<Template>| {
            let holder = template.and_then(|template| self.templates.expression(template, place, &mut holes).class());
            holder.map(|holder| holder.class.body).unwrap_or_default()
        };
        class.body.splice(0..0, added(edit.first));
        class.body.extend(added(edit.last));
        let decorator = edit.decorator.map(|template| self.templates.expression(template, place, &mut holes));
        class.decorators.extend(decorator.map(|expr| Decorator { span: DUMMY_SP, expr: expr.into() }));
        self.declare(edit.declare, place, &mut holes);
    }

    /// Puts the arguments of erased decorators into `holes`.
    fn rewrite_decorators(&self, decorators: &mut Vec<Decorator>, edit: &ClassEdit, holes: &mut Holes) {
        decorators.retain_mut(|decorator| {
            let start = self.source.offset(decorator.span.lo);
            let erased = edit.erased.iter().position(|&at| at == start);
            if let Expr::Call(call) = unwrap_mut(&mut decorator.expr) {
                if let Some(n) = erased {
                    holes.set(format!("arguments{n}"), Hole::Arguments(take(&mut call.args)));
                } else if let Some(&(_, capture)) = edit.captured.iter().find(|&&(at, _)| at == start) {
                    let mut holes = Holes::default().with("arguments", Hole::Arguments(take(&mut call.args)));
                    call.args.push(ExprOrSpread {
                        spread: Some(DUMMY_SP),
                        expr: self.templates.expression(capture, call.span.lo, &mut holes).into(),
                    });
                }
            }
            erased.is_none()
        });
        for insertion in &edit.inserted {
            if let Some(n) = decorators.iter().position(|it| self.source.offset(it.span.lo) == insertion.at) {
                let expr =
                    self.templates.expression(insertion.code, decorators[n].span.lo, &mut Holes::default()).into();
                decorators.insert(n + usize::from(insertion.after), Decorator { span: DUMMY_SP, expr });
            }
        }
    }
}

fn decorator_lists(member: &mut ClassMember) -> Vec<&mut Vec<Decorator>> {
    match member {
        ClassMember::Method(ClassMethod { function, .. })
        | ClassMember::PrivateMethod(PrivateMethod { function, .. }) => function
            .params
            .iter_mut()
            .map(|parameter| &mut parameter.decorators)
            .chain([&mut function.decorators])
            .collect(),
        ClassMember::Constructor(constructor) => {
            constructor.params.iter_mut().filter_map(parameter_decorators).collect()
        }
        ClassMember::ClassProp(ClassProp { decorators, .. })
        | ClassMember::PrivateProp(PrivateProp { decorators, .. })
        | ClassMember::AutoAccessor(AutoAccessor { decorators, .. }) => vec![decorators],
        _ => Vec::new(),
    }
}

fn parameter_decorators(parameter: &mut ParamOrTsParamProp) -> Option<&mut Vec<Decorator>> {
    match parameter {
        ParamOrTsParamProp::TsParamProp(property) => Some(&mut property.decorators),
        other => other.as_mut_param().map(|parameter| &mut parameter.decorators),
    }
}
