//! Describes variable declarations.

use swc_core::common::Span;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitWith;
use weftwork_engine::facts;
use weftwork_engine::pointcut::Kind;

use super::collector::{Collector, Naming, anchored};
use super::constants::Constant;
use super::react::hook_called_by;
use super::scopes::name_key;
use super::types::describe_annotation;
use crate::syntax::chain::flatten;
use crate::syntax::names::{Bound, Mentions, bound_by};
use crate::syntax::nodes::{address, is_anonymous, unwrap};

/// A `var`, `let`, `const` or `using` declaration.
#[derive(Clone, Copy)]
pub struct Variables<'n> {
    pub span: Span,
    /// `None` for `using`.
    kind: Option<VarDeclKind>,
    pub declarators: &'n [VarDeclarator],
}

impl<'n> From<&'n VarDecl> for Variables<'n> {
    fn from(declaration: &'n VarDecl) -> Self {
        Self { span: declaration.span, kind: Some(declaration.kind), declarators: &declaration.decls }
    }
}

impl<'n> From<&'n UsingDecl> for Variables<'n> {
    fn from(declaration: &'n UsingDecl) -> Self {
        Self { span: declaration.span, kind: None, declarators: &declaration.decls }
    }
}

impl Collector<'_> {
    /// `items` is what the loop runs over, where the declaration is its head.
    pub(super) fn collect_declaration(&mut self, variables: Variables, anchors: &[usize], items: Option<&Expr>) {
        for (position, declarator) in variables.declarators.iter().enumerate() {
            self.note_variables(&declarator.name);
            let value = declarator.init.as_deref();
            if value.is_some_and(|value| self.note_if_hoisted(&flatten(without_await(value)))) {
                continue;
            }
            let constant = declarator.name.as_ident().filter(|_| variables.kind == Some(VarDeclKind::Const)).zip(value);
            if let Some((name, value)) = constant {
                self.note_constant_alias(name, value);
            }
            let anchors = if position == 0 { anchors } else { &[] };
            self.collect_pattern(&declarator.name);
            if let Some(value) = value {
                let naming = declarator.name.as_ident().map(|name| Naming {
                    marks: anchored(anchors.iter().copied().chain([self.start(name)])),
                    is_variable: true,
                    ..self.named_after(name)
                });
                self.value(value, naming);
            }
            let is_wanted = self.wants(&[Kind::Local]) || (self.wants(&[Kind::Get]) && declarator.name.is_object());
            let is_listed = is_wanted && value.map_or(items.is_some(), |value| !self.is_macro(value));
            let declaration = is_listed.then_some(self.facts.declarations.len());
            if is_listed {
                self.facts.declarations.push(self.describe(variables.kind, declarator, anchors, items));
                self.nodes.declarations.push(address(declarator));
            }
            if let Some((name, _)) = constant
                && self.wants(&[Kind::Local])
                && !self.is_in_loop_head()
            {
                self.pending.constants.push(Constant {
                    name: name.sym.clone(),
                    node: address(declarator),
                    declaration,
                });
            }
        }
    }

    pub(super) fn named_after(&self, name: &Ident) -> Naming {
        Naming { key: name_key(&name.sym), at: Some(self.start(name)), ..Naming::default() }
    }

    fn describe(
        &self,
        kind: Option<VarDeclKind>,
        declarator: &VarDeclarator,
        anchors: &[usize],
        items: Option<&Expr>,
    ) -> facts::Declaration {
        let (pattern, value) = (&declarator.name, declarator.init.as_deref());
        let bound = bound_by(pattern);
        let mut mentions = Mentions::default();
        pattern.visit_with(&mut mentions);
        items.iter().for_each(|items| items.visit_with(&mut mentions));
        let variable = |bound: &Bound| facts::Variable {
            name: bound.id.sym.to_string(),
            at: self.start(bound.id),
            ty: describe_annotation(self.source, bound.id.type_ann.as_deref()),
            marks: anchored(anchors.iter().copied().chain([self.start(bound.id)])),
            names_value: if pattern.is_ident() { value } else { bound.default }.is_some_and(is_anonymous),
            from_hook: value.filter(|_| pattern.is_ident()).and_then(hook_called_by),
        };
        let read = |property: &ObjectPatProp| {
            let key = property
                .as_assign()
                .map(|shorthand| name_key(&shorthand.key.sym))
                .or_else(|| Some(self.scopes.key(&property.as_key_value()?.key)))?;
            Some((key.name()?.to_string(), self.start(property)))
        };
        facts::Declaration {
            is_var: kind == Some(VarDeclKind::Var),
            is_pattern: !pattern.is_ident(),
            in_loop_head: items.is_some(),
            tangled: bound.iter().any(|bound| mentions.0.get(&bound.id.sym) != Some(&1))
                || (items.is_some() && (value.is_some() || kind.is_none())),
            is_fixed: false,
            variables: bound.iter().map(variable).collect(),
            value: value.map(|value| self.scopes.reference(value)).unwrap_or_default(),
            reads: pattern
                .as_object()
                .filter(|_| value.is_some())
                .iter()
                .flat_map(|object| &object.props)
                .filter_map(read)
                .collect(),
            context: self.context,
        }
    }
}

fn without_await(value: &Expr) -> &Expr {
    unwrap(value).as_await_expr().map_or(value, |awaited| &awaited.arg)
}
