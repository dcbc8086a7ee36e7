//! Adds the parentheses that a node needs where weaving has put it. SWC's own pass for this removes the written ones
//! first, and expects the types to be gone.

use std::mem::take;

use swc_core::common::DUMMY_SP;
use swc_core::ecma::ast::*;

/// How tightly each form binds. The binary operators lie between `CONDITIONAL` and `UNARY`.
const ASSIGNMENT: u8 = 1;
const CONDITIONAL: u8 = 2;
const UNARY: u8 = 15;
const UPDATE: u8 = 16;
const LINK: u8 = 17;

fn of_operator(operator: BinaryOp) -> u8 {
    CONDITIONAL + operator.precedence()
}

fn precedence(node: &Expr) -> u8 {
    match node {
        Expr::Seq(_) => 0,
        Expr::Arrow(_) | Expr::Assign(_) | Expr::Yield(_) => ASSIGNMENT,
        Expr::Cond(_) => CONDITIONAL,
        Expr::Bin(binary) => of_operator(binary.op),
        Expr::TsAs(_) | Expr::TsConstAssertion(_) | Expr::TsSatisfies(_) => of_operator(BinaryOp::In),
        Expr::Await(_) | Expr::TsTypeAssertion(_) | Expr::Unary(_) => UNARY,
        Expr::New(NewExpr { args: None, .. }) | Expr::Update(_) => UPDATE,
        _ => LINK,
    }
}

pub fn wrap(node: &mut Expr) {
    *node = ParenExpr { span: DUMMY_SP, expr: Box::new(take(node)) }.into();
}

fn wrap_if(node: &mut Expr, test: impl FnOnce(&Expr) -> bool) {
    if test(node) {
        wrap(node);
    }
}

fn at_least(least: u8, node: &mut Expr) {
    wrap_if(node, |it| precedence(it) < least);
}

/// The operand that the node's text starts with.
fn first_operand(node: &Expr) -> Option<&Expr> {
    match node {
        Expr::Assign(it) => match it.left.as_simple()? {
            SimpleAssignTarget::Member(member) => Some(&member.obj),
            _ => None,
        },
        Expr::Call(it) => it.callee.as_expr().map(|callee| &**callee),
        Expr::OptChain(it) => it.base.as_member().map(|it| &*it.obj).or(it.base.as_call().map(|it| &*it.callee)),
        Expr::Seq(it) => it.exprs.first().map(|first| &**first),
        Expr::Update(it) => (!it.prefix).then_some(&*it.arg),
        Expr::Bin(BinExpr { left: first, .. })
        | Expr::Cond(CondExpr { test: first, .. })
        | Expr::Member(MemberExpr { obj: first, .. })
        | Expr::TaggedTpl(TaggedTpl { tag: first, .. })
        | Expr::TsAs(TsAsExpr { expr: first, .. })
        | Expr::TsConstAssertion(TsConstAssertion { expr: first, .. })
        | Expr::TsInstantiation(TsInstantiation { expr: first, .. })
        | Expr::TsNonNull(TsNonNullExpr { expr: first, .. })
        | Expr::TsSatisfies(TsSatisfiesExpr { expr: first, .. }) => Some(first),
        _ => None,
    }
}

/// Whether it, or an operand that it starts with, passes the test.
fn starts_with(node: &Expr, test: fn(&Expr) -> bool) -> bool {
    std::iter::successors(Some(node), |it| first_operand(it)).any(test)
}

fn is_like_block(node: &Expr) -> bool {
    node.is_object() || node.as_assign().is_some_and(|it| it.left.as_pat().is_some_and(AssignTargetPat::is_object))
}

fn is_like_declaration(node: &Expr) -> bool {
    node.is_fn_expr() || node.is_class()
}

/// An optional chain ends at a parenthesis, and would otherwise take the link in.
pub fn before_link(node: &mut Expr) {
    wrap_if(node, |it| precedence(it) < LINK || it.is_opt_chain());
}

pub fn before_optional_link(node: &mut Expr) {
    at_least(LINK, node);
}

pub fn in_expression(node: &mut Expr) {
    match node {
        Expr::Arrow(arrow) => {
            if let ArrowFunctionBody::Expr(body) = &mut *arrow.body {
                wrap_if(body, |it| starts_with(it, is_like_block));
            }
        }
        Expr::Await(AwaitExpr { arg, .. })
        | Expr::TsTypeAssertion(TsTypeAssertion { expr: arg, .. })
        | Expr::Unary(UnaryExpr { arg, .. }) => at_least(UNARY, arg),
        Expr::Bin(binary) => in_binary(binary),
        Expr::Call(CallExpr { callee: Callee::Expr(first), .. }) | Expr::TaggedTpl(TaggedTpl { tag: first, .. }) => {
            before_link(first)
        }
        Expr::Cond(conditional) => at_least(CONDITIONAL + 1, &mut conditional.test),
        Expr::New(NewExpr { callee, .. }) => {
            wrap_if(callee, |it| precedence(it) < LINK || starts_with(it, |it| it.is_call() || it.is_opt_chain()))
        }
        Expr::TsAs(TsAsExpr { expr, .. })
        | Expr::TsConstAssertion(TsConstAssertion { expr, .. })
        | Expr::TsSatisfies(TsSatisfiesExpr { expr, .. }) => at_least(of_operator(BinaryOp::In), expr),
        Expr::TsInstantiation(TsInstantiation { expr, .. }) | Expr::TsNonNull(TsNonNullExpr { expr, .. }) => {
            at_least(LINK, expr)
        }
        _ => {}
    }
}

fn in_binary(BinExpr { op, left, right, .. }: &mut BinExpr) {
    let own = of_operator(*op);
    let (least_left, least_right) = if *op == BinaryOp::Exp { (UPDATE, own) } else { (own, own + 1) };
    // `??` does not mix with `||` and `&&`.
    let is_nullish = |op: BinaryOp| op == BinaryOp::NullishCoalescing;
    let clashes = |inner: BinaryOp| inner.may_short_circuit() && is_nullish(inner) != is_nullish(*op);
    for (operand, least) in [(left, least_left), (right, least_right)] {
        let is_mixed = op.may_short_circuit() && operand.as_bin().is_some_and(|it| clashes(it.op));
        wrap_if(operand, |it| is_mixed || precedence(it) < least);
    }
}

pub fn in_statement(node: &mut Stmt) {
    // An `in` anywhere in the head of a `for` would make it another loop.
    let may_show_in = |it: &Expr| precedence(it) <= of_operator(BinaryOp::In);
    match node {
        Stmt::Expr(statement) => {
            wrap_if(&mut statement.expr, |it| starts_with(it, |it| is_like_block(it) || is_like_declaration(it)))
        }
        Stmt::For(head) => match &mut head.init {
            Some(VarDeclOrExpr::Expr(init)) => wrap_if(init, may_show_in),
            Some(VarDeclOrExpr::VarDecl(variables)) => {
                variables.decls.iter_mut().filter_map(|it| it.init.as_mut()).for_each(|init| wrap_if(init, may_show_in))
            }
            _ => {}
        },
        _ => {}
    }
}

pub fn in_module_declaration(node: &mut ModuleDecl) {
    if let ModuleDecl::ExportDefaultExpr(export) = node {
        wrap_if(&mut export.expr, |it| starts_with(it, is_like_declaration));
    }
}

/// A decorator is a dotted name, or a call of one.
pub fn in_decorator(node: &mut Expr) {
    fn is_dotted(node: &Expr) -> bool {
        match node {
            Expr::Member(member) => !member.prop.is_computed() && is_dotted(&member.obj),
            Expr::TsNonNull(inner) => is_dotted(&inner.expr),
            _ => node.is_ident() || node.is_paren(),
        }
    }
    wrap_if(node, |it| !is_dotted(it.as_call().and_then(|call| call.callee.as_expr()).map_or(it, |callee| callee)));
}
