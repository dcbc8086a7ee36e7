//! Finds what React's tools know a component by: JSX, and calls of hooks.

use swc_core::ecma::ast::*;
use weftwork_engine::spelling::is_hook_name;

use super::collector::Collector;
use crate::syntax::chain::as_call;
use crate::syntax::keys::last_name;

/// The hook whose result `value` is.
pub fn hook_called_by(value: &Expr) -> Option<String> {
    let (callee, _) = as_call(value)?;
    last_name(callee?).filter(|name| is_hook_name(name)).map(String::from)
}

impl Collector<'_> {
    /// A fragment has no name.
    pub(super) fn note_jsx(&mut self, name: Option<&JSXElementName>) {
        self.body.has_jsx = true;
        let Some(JSXElementName::JSXMemberExpr(member)) = name else { return };
        let mut root = &member.obj;
        while let JSXObject::JSXMemberExpr(inner) = root {
            root = &inner.obj;
        }
        self.body.has_this_in_jsx |= matches!(root, JSXObject::Ident(name) if name.sym == "this");
    }
}
