//! Walks `a + b + c + …` in a loop. Its tree is as deep as it is long, and V8 gives Wasm room for about a thousand levels.

use swc_core::ecma::ast::{BinExpr, Expr};
use swc_core::ecma::visit::{Visit, VisitMut};

/// Visits the operands in order, and not the operations between them.
pub fn visit_operands(mut node: &BinExpr, visitor: &mut impl Visit) {
    let mut operands = vec![&*node.right];
    while let Expr::Bin(inner) = &*node.left {
        operands.push(&inner.right);
        node = inner;
    }
    operands.push(&node.left);
    operands.into_iter().rev().for_each(|operand| visitor.visit_expr(operand));
}

pub fn visit_mut_operands(node: &mut BinExpr, visitor: &mut impl VisitMut) {
    let (mut first, mut operands) = (&mut *node.left, vec![&mut *node.right]);
    while let Expr::Bin(inner) = first {
        operands.push(&mut inner.right);
        first = &mut inner.left;
    }
    operands.push(first);
    operands.into_iter().rev().for_each(|operand| visitor.visit_mut_expr(operand));
}
