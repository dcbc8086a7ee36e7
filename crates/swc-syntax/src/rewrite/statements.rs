//! `catch (e) { … }` and annotated statements → the engine's code around them.

use std::mem::take;

use swc_core::common::Spanned;
use swc_core::ecma::ast::*;

use super::rewriter::Rewriter;
use super::templates::{Hole, Holes, identifier};
use crate::syntax::nodes::address;

impl Rewriter<'_> {
    pub(super) fn rewrite_handler(&mut self, clause: &mut CatchClause) {
        let Some(edit) = self.handlers.remove(&address(clause)) else { return };
        let mut holes = Holes::default().with("body", Hole::Statements(take(&mut clause.body.stmts)));
        if let Some(pattern) = edit.parameter.as_ref().and_then(|name| clause.param.replace(identifier(name).into())) {
            holes.set("pattern", Hole::Pattern(pattern));
        }
        let name = clause.param.as_ref().and_then(Pat::as_ident).map(|name| name.id.clone());
        clause.body.stmts = self.templates.statements(Some(edit.code), clause.span.lo, &mut holes.numbered("", [name]));
    }

    pub(super) fn rewrite_statement(&mut self, node: &mut Stmt) {
        let Some(edit) = self.statements.remove(&address(node)) else { return };
        let value = match node {
            _ if !edit.wraps_value => {
                let place = node.span().lo;
                *node = self.templates.statement(
                    edit.code,
                    place,
                    &mut Holes::default().with("body", Hole::Statements(vec![take(node)])),
                );
                return;
            }
            Stmt::Expr(ExprStmt { expr: value, .. }) | Stmt::Return(ReturnStmt { arg: Some(value), .. }) => {
                Some(&mut **value)
            }
            other => other.as_mut_decl().and_then(declared_value),
        };
        value.into_iter().for_each(|value| self.rewrite_default(Some(edit.code), value));
    }

    pub(super) fn rewrite_export(&mut self, node: &mut ModuleDecl) {
        let edit = self.statements.remove(&address(node));
        if let Some(value) = node.as_mut_export_decl().and_then(|export| declared_value(&mut export.decl)) {
            self.rewrite_default(edit.map(|edit| edit.code), value);
        }
    }
}

fn declared_value(declaration: &mut Decl) -> Option<&mut Expr> {
    let declarators = match declaration {
        Decl::Var(variables) => &mut variables.decls,
        other => &mut other.as_mut_using()?.decls,
    };
    declarators.first_mut()?.init.as_deref_mut()
}
