//! Describes variable declarations, and walks the patterns that bind names.

use swc_core::common::Span;
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::VisitWith;
use weftwork_engine::facts;
use weftwork_engine::pointcut::Kind;

use super::collector::{Collector, Naming, anchored};
use super::scopes::name_key;
use crate::syntax::names::{Bound, Mentions, bound_by};
use crate::syntax::nodes::{address, is_anonymous};
use crate::syntax::parameters::{Parts, Target};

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
            if declarator.init.as_deref().is_some_and(|value| self.is_hoisted(value)) {
                continue;
            }
            let anchors = if position == 0 { anchors } else { &[] };
            self.collect_pattern(&declarator.name);
            if let Some(value) = &declarator.init {
                let naming = declarator.name.as_ident().map(|name| Naming {
                    marks: anchored(anchors.iter().copied().chain([self.start(name)])),
                    is_variable: true,
                    ..self.named_after(name)
                });
                self.value(value, naming);
            }
            let is_wanted = self.wants(&[Kind::Local]) || (self.wants(&[Kind::Get]) && declarator.name.is_object());
            if is_wanted && declarator.init.as_deref().map_or(items.is_some(), |value| !self.is_macro(value)) {
                self.facts.declarations.push(self.describe(variables.kind, declarator, anchors, items));
                self.nodes.declarations.push(address(declarator));
            }
        }
    }

    fn named_after(&self, name: &Ident) -> Naming {
        Naming { key: name_key(&name.sym), at: Some(self.start(name)), ..Naming::default() }
    }

    pub(super) fn collect_parameter(&mut self, parameter: &Parts) {
        if let Target::Pattern(pattern) = parameter.target {
            self.collect_pattern(pattern);
        }
        self.collect_default(parameter.name(), parameter.default);
    }

    fn collect_default(&mut self, name: Option<&Ident>, default: Option<&Expr>) {
        default.iter().for_each(|default| self.value(default, name.map(|name| self.named_after(name))));
    }

    /// Walks the defaults and computed keys of a pattern.
    pub(super) fn collect_pattern(&mut self, pattern: &Pat) {
        match pattern {
            Pat::Array(array) => array.elems.iter().flatten().for_each(|element| self.collect_pattern(element)),
            Pat::Rest(rest) => self.collect_pattern(&rest.arg),
            Pat::Assign(_) => self.collect_parameter(&Parts::of_pattern(pattern)),
            Pat::Object(object) => {
                for property in &object.props {
                    match property {
                        ObjectPatProp::Assign(shorthand) => {
                            self.collect_default(Some(&shorthand.key), shorthand.value.as_deref())
                        }
                        ObjectPatProp::KeyValue(pair) => {
                            pair.key.visit_with(self);
                            self.collect_pattern(&pair.value);
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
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
            ty: self.type_span(bound.id.type_ann.as_deref()),
            marks: anchored(anchors.iter().copied().chain([self.start(bound.id)])),
            names_value: if pattern.is_ident() { value } else { bound.default }.is_some_and(is_anonymous),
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
