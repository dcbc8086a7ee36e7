//! Questions about single nodes.

use swc_core::common::{Span, Spanned};
use swc_core::ecma::ast::*;

/// Tells nodes apart between collecting and rewriting, where spans may repeat. Nothing moves a node in between.
pub fn address<T>(node: &T) -> usize {
    std::ptr::from_ref(node).addr()
}

/// What is inside parentheses or type syntax, which are gone at run time.
pub fn wrapped(expr: &Expr) -> Option<&Expr> {
    match expr {
        Expr::Paren(ParenExpr { expr, .. })
        | Expr::TsAs(TsAsExpr { expr, .. })
        | Expr::TsConstAssertion(TsConstAssertion { expr, .. })
        | Expr::TsInstantiation(TsInstantiation { expr, .. })
        | Expr::TsNonNull(TsNonNullExpr { expr, .. })
        | Expr::TsSatisfies(TsSatisfiesExpr { expr, .. })
        | Expr::TsTypeAssertion(TsTypeAssertion { expr, .. }) => Some(expr),
        _ => None,
    }
}

pub fn unwrap(expr: &Expr) -> &Expr {
    wrapped(expr).map_or(expr, unwrap)
}

pub fn unwrap_mut(expr: &mut Expr) -> &mut Expr {
    match expr {
        Expr::Paren(ParenExpr { expr, .. })
        | Expr::TsAs(TsAsExpr { expr, .. })
        | Expr::TsConstAssertion(TsConstAssertion { expr, .. })
        | Expr::TsInstantiation(TsInstantiation { expr, .. })
        | Expr::TsNonNull(TsNonNullExpr { expr, .. })
        | Expr::TsSatisfies(TsSatisfiesExpr { expr, .. })
        | Expr::TsTypeAssertion(TsTypeAssertion { expr, .. }) => unwrap_mut(expr),
        _ => expr,
    }
}

/// The outermost type that an expression is cast to.
pub fn cast_of(expr: &Expr) -> Option<&TsType> {
    match expr {
        Expr::TsAs(TsAsExpr { type_ann, .. }) | Expr::TsTypeAssertion(TsTypeAssertion { type_ann, .. }) => {
            Some(type_ann)
        }
        _ => cast_of(wrapped(expr)?),
    }
}

pub fn is_named(expr: &Expr, name: &str) -> bool {
    matches!(expr, Expr::Ident(ident) if ident.sym == name)
}

/// A property access, with or without `?.`.
pub fn as_member(expr: &Expr) -> Option<&MemberExpr> {
    expr.as_member().or_else(|| expr.as_opt_chain()?.base.as_member())
}

/// The argument at `position`, unless it is spread.
pub fn plain_argument(arguments: &[ExprOrSpread], position: usize) -> Option<&Expr> {
    arguments.get(position).filter(|argument| argument.spread.is_none()).map(|argument| &*argument.expr)
}

/// A function or class that takes its name from the place that it is assigned to.
pub fn is_anonymous(value: &Expr) -> bool {
    matches!(
        unwrap(value),
        Expr::Arrow(_) | Expr::Fn(FnExpr { ident: None, .. }) | Expr::Class(ClassExpr { ident: None, .. })
    )
}

/// SWC's own span leaves out the decorators of an exported or abstract class.
pub fn class_span(class: &Class) -> Span {
    with_decorators(class.span, &class.decorators)
}

pub fn statement_span(statement: &Stmt) -> Span {
    match statement {
        Stmt::Decl(Decl::Class(declaration)) => class_span(&declaration.class),
        _ => statement.span(),
    }
}

/// SWC's own span leaves out the decorators that stand before `export`.
pub fn export_span(export: &ModuleDecl) -> Span {
    let class = match export {
        ModuleDecl::ExportDecl(ExportDecl { decl: Decl::Class(ClassDecl { class, .. }), .. })
        | ModuleDecl::ExportDefaultDecl(ExportDefaultDecl {
            decl: DefaultDecl::Class(ClassExpr { class, .. }), ..
        }) => class,
        _ => return export.span(),
    };
    with_decorators(export.span(), &class.decorators)
}

/// A decorator that another plugin made has no position.
fn with_decorators(span: Span, decorators: &[Decorator]) -> Span {
    let first = decorators.iter().find(|decorator| !decorator.span.is_dummy());
    first.map_or(span, |first| span.with_lo(span.lo.min(first.span.lo)))
}

pub fn is_super_call(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(CallExpr { callee: Callee::Super(_), .. }))
}

pub fn is_super_statement(statement: &Stmt) -> bool {
    statement.as_expr().is_some_and(|statement| is_super_call(&statement.expr))
}

/// SWC keeps directives such as `"use strict"` among the statements.
pub fn as_directive(statement: &Stmt) -> Option<&Str> {
    statement.as_expr()?.expr.as_lit()?.as_str()
}

pub fn is_use_strict(statement: &Stmt) -> bool {
    as_directive(statement)
        .and_then(|text| text.raw.as_ref())
        .is_some_and(|raw| raw.trim_matches(['"', '\'']) == "use strict")
}

/// Whether the statements start with React's `"use server"` or `"use cache"`.
pub fn says_remote<'s>(statements: impl Iterator<Item = &'s Stmt>) -> bool {
    let mut directives = statements.map_while(as_directive).filter_map(|text| text.value.as_str());
    directives.any(|text| text == "use server" || text.starts_with("use cache"))
}

pub fn directive_count(statements: &[Stmt]) -> usize {
    statements.iter().map_while(as_directive).count()
}

/// The words of `a.b.c`.
pub fn dotted_path(value: &Expr) -> Option<Vec<&str>> {
    match unwrap(value) {
        Expr::Ident(ident) => Some(vec![&ident.sym]),
        other => member_path(as_member(other)?),
    }
}

pub fn member_path(member: &MemberExpr) -> Option<Vec<&str>> {
    let name = member.prop.as_ident()?;
    let mut path = dotted_path(&member.obj)?;
    path.push(&name.sym);
    Some(path)
}

/// The module of `require("module")`.
pub fn required_module(value: &Expr) -> Option<&str> {
    let call = unwrap(value)
        .as_call()
        .filter(|call| call.callee.as_expr().is_some_and(|callee| is_named(callee, "require")))?;
    call.args.first()?.expr.as_lit()?.as_str()?.value.as_str()
}
