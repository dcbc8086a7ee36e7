//! Finds comments in the source text, as some hosts show a plugin none, and edits them where the host allows.

use swc_core::common::Spanned;
use swc_core::common::comments::{Comment, Comments};
use swc_core::ecma::ast::{Lit, Program, Str, TplElement};
use swc_core::ecma::visit::{Visit, VisitWith};
use weftwork_engine::facts::Span;
use weftwork_engine::plan::CommentEdit;
use weftwork_engine::skip_trivia;

use crate::Source;
use crate::syntax::sums::visit_operands;

/// Outside literals, `//` and `/*` can only start comments.
pub fn find(program: &Program, source: Source) -> Vec<Span> {
    let text = source.text;
    if !text.contains("/*") && !text.contains("//") {
        return Vec::new();
    }
    between_literals(&literals(program, source), text)
}

/// Whether the text has `sign` outside its comments, and outside the literals that `program` has.
pub fn is_in_code(sign: char, program: &Program, source: Source) -> bool {
    if !source.text.contains(sign) {
        return false;
    }
    let literals = literals(program, source);
    let comments = between_literals(&literals, source.text);
    let is_among = |spans: &[Span], at: usize| {
        spans[..spans.partition_point(|span| span.0 <= at)].last().is_some_and(|span| span.contains(at))
    };
    source.text.match_indices(sign).any(|(at, _)| !is_among(&literals, at) && !is_among(&comments, at))
}

/// Where the last token before `offset` ends.
pub fn token_end(text: &str, comments: &[Span], offset: usize) -> usize {
    let mut end = text[..offset].trim_end().len();
    for comment in comments[..comments.partition_point(|comment| comment.1 <= offset)].iter().rev() {
        if comment.1 < end {
            break;
        }
        end = text[..comment.0].trim_end().len();
    }
    end
}

/// In source order.
fn literals(program: &Program, source: Source) -> Vec<Span> {
    let mut literals = Literals { source, spans: Vec::new() };
    program.visit_with(&mut literals);
    literals.spans.sort_unstable_by_key(|span| span.0);
    literals.spans
}

fn between_literals(literals: &[Span], text: &str) -> Vec<Span> {
    let mut literals = literals.iter().peekable();

    let line_end = |from: usize| {
        text[from..].find(['\n', '\r', '\u{2028}', '\u{2029}']).map_or(text.len(), |length| from + length)
    };
    let (mut comments, mut at) = (Vec::new(), if text.starts_with("#!") { line_end(0) } else { 0 });
    while let Some(slash) = text.get(at..).and_then(|rest| rest.find('/')).map(|distance| at + distance) {
        while literals.next_if(|literal| literal.1 <= slash).is_some() {}
        let end = match (literals.peek(), text.as_bytes().get(slash + 1)) {
            (Some(literal), _) if literal.0 <= slash => None,
            (_, Some(b'/')) => Some(line_end(slash)),
            (_, Some(b'*')) => text[slash + 2..].find("*/").map(|length| slash + length + 4),
            _ => None,
        };
        comments.extend(end.map(|end| Span(slash, end)));
        at = end.unwrap_or(slash + 1);
    }
    comments
}

struct Literals<'a> {
    source: Source<'a>,
    spans: Vec<Span>,
}

impl Visit for Literals<'_> {
    fn visit_lit(&mut self, node: &Lit) {
        self.spans.push(self.source.span(node.span()));
    }

    fn visit_bin_expr(&mut self, node: &swc_core::ecma::ast::BinExpr) {
        visit_operands(node, self);
    }

    fn visit_str(&mut self, node: &Str) {
        self.spans.push(self.source.span(node.span));
    }

    fn visit_jsx_text(&mut self, node: &swc_core::ecma::ast::JSXText) {
        self.spans.push(self.source.span(node.span));
    }

    fn visit_tpl_element(&mut self, node: &TplElement) {
        self.spans.push(self.source.span(node.span));
    }
}

/// SWC files a comment under the token after it, or under the one before it on the same line.
pub fn edit(edits: &[CommentEdit], spans: &[Span], source: Source, store: &dyn Comments) {
    for edit in edits {
        let Span(start, end) = spans[edit.index];
        let apply = |comments: Vec<Comment>| -> Vec<Comment> {
            let change = |comment: Comment| match comment.span.lo == source.position(start) {
                true => edit.text.as_deref().map(|text| Comment { text: text.into(), ..comment }),
                false => Some(comment),
            };
            comments.into_iter().filter_map(change).collect()
        };
        let next = source.position(source.text.len() - skip_trivia(&source.text[end..]).len());
        if let Some(comments) = store.take_leading(next).map(apply).filter(|comments| !comments.is_empty()) {
            store.add_leading_comments(next, comments);
        }
        let previous = source.position(token_end(source.text, spans, start));
        if let Some(comments) = store.take_trailing(previous).map(apply).filter(|comments| !comments.is_empty()) {
            store.add_trailing_comments(previous, comments);
        }
    }
}
