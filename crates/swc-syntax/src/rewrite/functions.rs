//! Gives a function the engine's body, which has the function's own statements, and perhaps its parameters, in it.

use std::mem::take;

use swc_core::common::{DUMMY_SP, Spanned};
use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{VisitMut, VisitMutWith};
use weftwork_engine::plan::FunctionEdit;

use super::rewriter::Rewriter;
use super::templates::{Hole, Holes, Templates, identifier};
use crate::syntax::names::redeclared_parameters;
use crate::syntax::nodes::{address, directive_count, is_super_call, is_super_statement, is_use_strict};
use crate::syntax::parameters::{Parts, Target};

impl Rewriter<'_> {
    pub(super) fn rewrite_function(&mut self, function: &mut Function) {
        let (Some(edit), Some(body)) = (self.functions.remove(&address(function)), &mut function.body) else { return };
        let mut patterns = function.params.iter_mut().map(|parameter| take(&mut parameter.pat)).collect();
        self.rewrite_body(edit, &mut patterns, &mut body.stmts);
        function.params.resize_with(patterns.len(), || Pat::default().into());
        function.params.iter_mut().zip(patterns).for_each(|(parameter, pattern)| parameter.pat = pattern);
    }

    pub(super) fn rewrite_arrow(&mut self, arrow: &mut ArrowExpr) {
        let Some(edit) = self.functions.remove(&address(arrow)) else { return };
        let mut patterns = take(&mut arrow.params);
        with_statements(arrow, |statements| self.rewrite_body(edit, &mut patterns, statements));
        arrow.params = patterns;
        if let Some(template) = edit.becomes {
            let mut function = self.templates.expression(template, arrow.span.lo, &mut Holes::default());
            function.visit_mut_with(&mut Graft(take(arrow)));
            self.converted = Some(function);
        }
    }

    /// A constructor's parameters always stay as they are.
    pub(super) fn rewrite_constructor(&mut self, constructor: &mut Constructor) {
        let (edit, Some(body)) = (self.functions.remove(&address(constructor)), &mut constructor.body) else { return };
        let parameters: Vec<_> = constructor.params.iter().filter_map(Parts::of_constructor_parameter).collect();

        // The compiler assigns parameter properties first thing, or just after `super()`. Their advice follows.
        let start = body.stmts.iter().position(is_super_statement).map_or(directive_count(&body.stmts), |at| at + 1);
        for (property, name) in parameters.iter().rev().filter_map(|parameter| parameter.property.zip(parameter.name()))
        {
            let code = self.writes.remove(&address(property)).map(|edit| edit.code);
            body.stmts.splice(
                start..start,
                self.templates.statements(
                    code,
                    name.span.lo,
                    &mut Holes::default().with("value", Hole::Name(name.clone())),
                ),
            );
        }
        if let Some(edit) = edit {
            self.rewrite_body(edit, &mut parameters.iter().map(untyped).collect(), &mut body.stmts);
        }
    }

    fn rewrite_body(&mut self, edit: &FunctionEdit, parameters: &mut Vec<Pat>, statements: &mut Vec<Stmt>) {
        let redeclared =
            redeclared_parameters(&parameters.iter().map(Parts::of_pattern).collect::<Vec<_>>(), statements);
        if edit.returns.or(edit.super_call).or(edit.new_target).or(edit.this).is_some() {
            let mut replacer = OwnSyntax { templates: &self.templates, edit, in_arrow: false };
            statements.visit_mut_with(&mut replacer);
            parameters.visit_mut_with(&mut replacer);
        }

        let originals: Vec<Pat> = parameters.iter().map(|parameter| untyped(&Parts::of_pattern(parameter))).collect();
        if let Some(names) = &edit.stand_ins {
            let rest = edit.rest.iter().map(|name| rest_pattern(identifier(name).into(), None));
            *parameters = names
                .iter()
                .zip(&*parameters)
                .map(|(name, parameter)| stand_in(&Parts::of_pattern(parameter), name))
                .chain(rest)
                .collect();
        }
        let pattern = ObjectPat {
            span: DUMMY_SP,
            props: originals.iter().enumerate().map(by_position).collect(),
            optional: false,
            type_ann: None,
        };
        let after_super = statements.iter().position(is_super_statement).filter(|_| edit.after_super).map(|at| at + 1);
        let mut holes = Holes::default()
            .numbered("", parameters.iter().map(|parameter| Parts::of_pattern(parameter).name().cloned()))
            .numbered("redeclared", redeclared.into_iter().map(Some))
            .with("pattern", Hole::Pattern(pattern.into()))
            .with("parameters", Hole::Parameters(originals))
            .with("body", Hole::Statements(statements.split_off(after_super.unwrap_or(directive_count(statements)))));
        let on_call = edit.on_call.map(|it| self.templates.expression(it, self.source.position(edit.at), &mut holes));
        parameters.extend(on_call.and_then(Expr::arrow).into_iter().flat_map(|arrow| arrow.params));
        if edit.declare.is_some() {
            self.declare(edit.declare, self.source.position(edit.at), &mut holes);
        }
        statements.retain(|statement| !(edit.drops_strict && is_use_strict(statement)));
        statements.extend(self.templates.statements(Some(edit.body), self.source.position(edit.at), &mut holes));
    }
}

/// Gives an arrow a block, if it has none, and changes its statements.
pub fn with_statements(arrow: &mut ArrowExpr, change: impl FnOnce(&mut Vec<Stmt>)) {
    if let ArrowFunctionBody::Expr(value) = &mut *arrow.body {
        let statement = ReturnStmt { span: DUMMY_SP, arg: Some(take(value)) };
        *arrow.body = ArrowFunctionBody::FunctionBody(FunctionBody { span: DUMMY_SP, stmts: vec![statement.into()] });
    }
    if let ArrowFunctionBody::FunctionBody(body) = &mut *arrow.body {
        change(&mut body.stmts);
    }
}

/// Gives the function or method of a template all that an arrow has.
struct Graft(ArrowExpr);

impl VisitMut for Graft {
    fn visit_mut_function(&mut self, function: &mut Function) {
        let ArrowExpr { span, ctxt, params, body, type_params, return_type, .. } = take(&mut self.0);
        let (params, body) = (params.into_iter().map(Param::from).collect(), body.function_body());
        *function = Function { span, ctxt, params, body, type_params, return_type, ..take(function) };
    }
}

/// Evaluating it a second time changes nothing.
fn is_literal(value: &Expr) -> bool {
    match value {
        Expr::Array(array) => array.elems.is_empty(),
        Expr::Object(object) => object.props.is_empty(),
        _ => matches!(value, Expr::Lit(Lit::Str(_) | Lit::Num(_) | Lit::Bool(_) | Lit::Null(_))),
    }
}

fn void() -> Expr {
    UnaryExpr { span: DUMMY_SP, op: UnaryOp::Void, arg: 0.0.into() }.into()
}

fn rest_pattern(target: Pat, ty: Option<&TsTypeAnn>) -> Pat {
    RestPat { span: DUMMY_SP, dot3_token: DUMMY_SP, arg: target.into(), type_ann: ty.cloned().map(Box::new) }.into()
}

fn with_default(target: Pat, default: Option<Expr>) -> Pat {
    match default {
        Some(default) => AssignPat { span: DUMMY_SP, left: target.into(), right: default.into() }.into(),
        None => target,
    }
}

/// A copy of the parameter as plain JavaScript.
fn untyped(parameter: &Parts) -> Pat {
    let target = match parameter.target {
        Target::Name(name) => Ident { optional: false, ..name.id.clone() }.into(),
        Target::Pattern(Pat::Array(array)) => ArrayPat { optional: false, type_ann: None, ..array.clone() }.into(),
        Target::Pattern(Pat::Object(object)) => ObjectPat { optional: false, type_ann: None, ..object.clone() }.into(),
        Target::Pattern(other) => other.clone(),
    };
    if parameter.is_rest { rest_pattern(target, None) } else { with_default(target, parameter.default.cloned()) }
}

/// `0: parameter`, or `rest: parameter`
fn by_position((position, parameter): (usize, &Pat)) -> ObjectPatProp {
    let (key, value) = match parameter {
        Pat::Rest(rest) => (PropName::Ident("rest".into()), rest.arg.clone()),
        _ => (PropName::Num(position.into()), parameter.clone().into()),
    };
    ObjectPatProp::KeyValue(KeyValuePatProp { key, value })
}

/// Decorator metadata needs the type, and `length` needs the default or dots.
fn stand_in(parameter: &Parts, name: &str) -> Pat {
    let optional = match parameter.target {
        Target::Name(own) => own.optional,
        Target::Pattern(Pat::Array(ArrayPat { optional, .. }) | Pat::Object(ObjectPat { optional, .. })) => *optional,
        Target::Pattern(_) => false,
    };
    let own = parameter.name().filter(|own| own.sym == name).cloned();
    let id = Ident { optional, ..own.unwrap_or_else(|| identifier(name)) };
    if parameter.is_rest {
        return rest_pattern(id.into(), parameter.ty);
    }
    with_default(
        BindingIdent { id, type_ann: parameter.ty.cloned().map(Box::new) }.into(),
        parameter.default.map(|value| if is_literal(value) { value.clone() } else { void() }),
    )
}

/// Replaces a function's own `return`, `super()`, `this` and `new.target`, as the edit asks.
struct OwnSyntax<'r> {
    templates: &'r Templates,
    edit: &'r FunctionEdit,
    in_arrow: bool,
}

impl VisitMut for OwnSyntax<'_> {
    fn visit_mut_stmt(&mut self, node: &mut Stmt) {
        node.visit_mut_children_with(self);
        if let (Stmt::Return(statement), Some(template), false) = (&mut *node, self.edit.returns, self.in_arrow) {
            let value = statement.arg.take().map_or_else(void, |value| *value);
            let labelled = self.templates.statement(template, statement.span.lo, &mut Holes::value(value)).labeled();
            *node = labelled.map(|labelled| *labelled.body).unwrap_or_default();
        }
    }

    fn visit_mut_expr(&mut self, node: &mut Expr) {
        node.visit_mut_children_with(self);
        let is_new_target = node.as_meta_prop().is_some_and(|meta| meta.kind == MetaPropKind::NewTarget);
        let FunctionEdit { super_call, new_target, this, .. } = *self.edit;
        let replacements = [(super_call, is_super_call(node)), (new_target, is_new_target), (this, node.is_this())];
        if let Some(template) = replacements.into_iter().find_map(|(template, applies)| template.filter(|_| applies)) {
            *node = self.templates.expression(template, node.span().lo, &mut Holes::value(take(node)));
        }
    }

    fn visit_mut_arrow_expr(&mut self, node: &mut ArrowExpr) {
        let outer = std::mem::replace(&mut self.in_arrow, true);
        node.visit_mut_children_with(self);
        self.in_arrow = outer;
    }

    fn visit_mut_class_member(&mut self, node: &mut ClassMember) {
        if let ClassMember::Method(ClassMethod { key, .. }) | ClassMember::ClassProp(ClassProp { key, .. }) = node {
            key.visit_mut_with(self);
        }
    }

    fn visit_mut_function(&mut self, _: &mut Function) {}
}
