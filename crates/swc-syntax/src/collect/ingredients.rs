//! Describes what the value of a field is made from, where that may turn out to be a function.

use swc_core::ecma::ast::*;
use swc_core::ecma::visit::{Visit, VisitWith};
use weftwork_engine::facts::Ingredients;

use crate::syntax::chain::{as_access, as_call};
use crate::syntax::keys::last_name;
use crate::syntax::nodes::unwrap;

pub fn ingredients_of(value: &Expr) -> Option<Ingredients> {
    match unwrap(value) {
        Expr::Array(_)
        | Expr::Arrow(_)
        | Expr::Class(_)
        | Expr::Fn(_)
        | Expr::Lit(_)
        | Expr::New(_)
        | Expr::Object(_)
        | Expr::Tpl(_) => None,
        root => {
            let mut finder = Finder(Ingredients::default());
            finder.add(root, true);
            Some(finder.0)
        }
    }
}

struct Finder(Ingredients);

impl Visit for Finder {
    fn visit_expr(&mut self, node: &Expr) {
        self.add(node, false);
    }
}

impl Finder {
    /// `is_candidate` holds for the value itself, its branches, and arguments.
    fn add(&mut self, value: &Expr, is_candidate: bool) {
        // A long sum is too deep for recursion. Parts go on the stack last first, so that names come in source order.
        let mut stack = vec![(value, is_candidate)];
        while let Some((value, is_candidate)) = stack.pop() {
            let node = unwrap(value);
            if is_candidate {
                self.0.names.extend(last_name(node).map(String::from));
            }
            if let Some((callee, arguments)) = as_call(node) {
                self.0.binds |= callee.is_some_and(is_bind);
                stack.extend(arguments.iter().rev().map(|argument| (&*argument.expr, argument.spread.is_none())));
                stack.extend(callee.map(|callee| (callee, false)));
            } else if let Expr::Cond(CondExpr { test, cons, alt, .. }) = node {
                stack.extend([(&**alt, is_candidate), (&**cons, is_candidate), (&**test, false)]);
            } else if let Expr::Bin(BinExpr { op, left, right, .. }) = node {
                let is_branch = is_candidate && op.may_short_circuit();
                stack.extend([(&**right, is_branch), (&**left, is_branch)]);
            } else {
                node.visit_children_with(self);
            }
        }
    }
}

fn is_bind(callee: &Expr) -> bool {
    as_access(callee).is_some() && last_name(callee).as_deref() == Some("bind")
}
