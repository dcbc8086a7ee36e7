//! Notes how a function's code may reach its own `arguments`, `this` and `new.target`.

use std::borrow::Cow;

use swc_core::ecma::ast::*;
use weftwork_engine::facts::Body;

use super::collector::Collector;
use super::woven::JOIN_POINT_CLASS;
use crate::syntax::nodes::unwrap;

/// What an arrow uses is that of the function around it.
pub fn pass_uses_out(arrow: &Body, outer: &mut Body) {
    outer.uses_arguments |= arrow.uses_arguments;
    outer.uses_this |= arrow.uses_this;
    outer.uses_super |= arrow.uses_super;
    outer.uses_new_target |= arrow.uses_new_target;
    outer.uses_eval |= arrow.uses_eval;
    outer.names_arguments |= arrow.names_arguments;
    outer.names_new_target |= arrow.names_new_target;
    outer.uses_callee |= arrow.uses_callee;
    outer.has_this_in_jsx |= arrow.has_this_in_jsx;
}

impl Collector<'_> {
    /// The name of a property, or a key in an object, a class or a pattern.
    pub(super) fn note_key(&mut self, name: Option<&str>) {
        self.note_string(name);
        self.pending.reads_join_point_class |= name == Some(JOIN_POINT_CLASS);
    }

    pub(super) fn note_string(&mut self, text: Option<&str>) {
        self.body.uses_callee |= text == Some("callee");
    }

    /// The text that a direct `eval` is given is code, which no tree describes.
    pub(super) fn note_eval(&mut self, arguments: &[ExprOrSpread]) {
        self.body.uses_eval = true;
        self.body.uses_arguments = true;
        for text in texts_in(arguments) {
            self.body.names_arguments |= has_word(&text, "arguments");
            self.body.names_new_target |= has_word(&text, "new.target");
            self.body.uses_callee |= has_word(&text, "callee");
        }
    }
}

/// The strings and templates among the arguments, also as operands.
fn texts_in(arguments: &[ExprOrSpread]) -> Vec<Cow<'_, str>> {
    let mut texts = Vec::new();
    let mut stack: Vec<&Expr> =
        arguments.iter().filter(|argument| argument.spread.is_none()).map(|argument| &*argument.expr).collect();
    while let Some(value) = stack.pop() {
        match unwrap(value) {
            Expr::Lit(Lit::Str(text)) => texts.push(text.value.to_string_lossy()),
            Expr::Tpl(template) => {
                let parts = template.quasis.iter().filter_map(|part| part.cooked.as_ref());
                texts.extend(parts.map(|text| text.to_string_lossy()));
            }
            Expr::Bin(node) if !node.op.may_short_circuit() => stack.extend([&*node.left, &*node.right]),
            _ => {}
        }
    }
    texts
}

fn has_word(text: &str, word: &str) -> bool {
    let is_in_word = Ident::is_valid_continue;
    text.match_indices(word)
        .any(|(at, _)| !text[..at].ends_with(is_in_word) && !text[at + word.len()..].starts_with(is_in_word))
}
