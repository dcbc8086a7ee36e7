//! `a.b(c)` → the engine's code for the whole run of reads and calls.

use std::mem::take;

use swc_core::common::{BytePos, Span, Spanned};
use swc_core::ecma::ast::*;

use super::rewriter::Rewriter;
use super::templates::{Hole, Holes};
use crate::syntax::nodes::{address, unwrap_mut};

impl Rewriter<'_> {
    pub(super) fn rewrite_chain(&mut self, node: &mut Expr) {
        let Some(edit) = self.chains.remove(&address(node)) else { return };
        let start = node.span().lo;
        let mut base = match take(node) {
            Expr::Unary(delete) => *delete.arg,
            root => root,
        };
        let (mut holes, mut places) = (Holes::default(), Vec::new());
        for n in (0..edit.links).rev() {
            let (inner, place) = take_link(take(unwrap_mut(&mut base)), n, &mut holes);
            places.push(place);
            base = inner;
        }
        // A call is at the position of its callee.
        let mut current = if base.is_invalid() { start } else { base.span().lo };
        for (n, place) in places.into_iter().rev().enumerate() {
            current = place.unwrap_or(current);
            holes.set(format!("at{n}"), Hole::Place(current));
        }
        holes.set("base", if let Expr::Ident(name) = base { Hole::Name(name) } else { Hole::Expression(base) });
        self.declare(edit.declare, start, &mut Holes::default());
        *node = self.templates.expression(edit.code, start, &mut holes);
        // A `/*#__PURE__*/` comment is filed under where the call starts.
        if let Expr::Call(call) = node {
            call.span = Span::new(start, start);
        }
    }
}

/// Moves the link's operands into the holes. Gives what it applies to, and its position if it has one of its own.
fn take_link(link: Expr, n: usize, holes: &mut Holes) -> (Expr, Option<BytePos>) {
    let link = match link {
        Expr::OptChain(chain) => match *chain.base {
            OptChainBase::Call(call) => Expr::Call(call.into()),
            base => base.member().map(Expr::Member).unwrap_or_default(),
        },
        other => other,
    };
    let (inner, hole, place) = match link {
        Expr::Call(CallExpr { callee: Callee::Expr(callee), args, .. }) => (callee, Hole::Arguments(args), None),
        Expr::New(new) => (new.callee, Hole::Arguments(new.args.unwrap_or_default()), Some(new.span.lo)),
        Expr::TaggedTpl(tagged) => (tagged.tag, Hole::Template(*tagged.tpl), None),
        member => {
            let (object, place) = take_member(member, &format!("key{n}"), holes);
            return (object, Some(place));
        }
    };
    holes.set(format!("{}{n}", if matches!(hole, Hole::Template(_)) { "template" } else { "arguments" }), hole);
    (*inner, place)
}

/// Moves a computed key into the hole `key`. Gives the object, which is invalid for `super`, and the key's position.
pub fn take_member(member: Expr, key: &str, holes: &mut Holes) -> (Expr, BytePos) {
    let (object, place, computed) = match member {
        Expr::Member(member) => (*member.obj, member.prop.span().lo, member.prop.computed()),
        Expr::SuperProp(member) => (Expr::default(), member.prop.span().lo, member.prop.computed()),
        other => (other, BytePos::DUMMY, None),
    };
    computed.into_iter().for_each(|computed| holes.set(key, Hole::Expression(*computed.expr)));
    (object, place)
}
