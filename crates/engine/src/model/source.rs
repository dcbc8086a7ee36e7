//! The file's text, addressed by the weaver's offsets: UTF-16 units under Babel, and bytes under SWC.

use std::ops::Range;

use crate::facts::{Facts, Marks, Span};
use crate::literal::skip_trivia;
use crate::text::Text;

pub struct Source<'a> {
    pub text: Text<'a>,
    /// The UTF-16 and byte offsets after each character that is not ASCII.
    shifts: Vec<(usize, usize)>,
    /// As byte ranges, in order.
    pub comments: Vec<Range<usize>>,
}

impl<'a> Source<'a> {
    pub fn new(path: &'a str, content: &'a str, facts: &Facts) -> Self {
        let mut shifts = Vec::new();
        if facts.utf16 && !content.is_ascii() {
            let mut units = 0;
            for (byte, c) in content.char_indices() {
                units += c.len_utf16();
                if !c.is_ascii() {
                    shifts.push((units, byte + c.len_utf8()));
                }
            }
        }
        let mut source = Self { text: Text::new(path, content), shifts, comments: Vec::new() };
        source.comments = facts.comments.iter().map(|&span| source.range(span)).collect();
        source
    }

    pub fn byte(&self, offset: usize) -> usize {
        let passed = self.shifts.partition_point(|&(units, _)| units <= offset);
        self.shifts[..passed].last().map_or(offset, |&(units, byte)| byte + offset - units)
    }

    pub fn range(&self, span: Span) -> Range<usize> {
        self.byte(span.0)..self.byte(span.1)
    }

    pub fn slice(&self, span: Span) -> &'a str {
        self.text.slice(self.range(span))
    }

    /// The line and column, from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let (text, at) = (&self.text, self.byte(offset));
        (text.line(at), 1 + text.slice(text.line_range(at).start..at).chars().count())
    }

    pub fn line(&self, offset: usize) -> usize {
        self.text.line(self.byte(offset))
    }

    /// The indexes of the doc comments that belong to something, in source order.
    pub fn docs(&self, marks: &Marks) -> Vec<usize> {
        if self.comments.is_empty() {
            return Vec::new();
        }
        let after_decorators = marks.decorators.iter().map(|decorator| {
            let rest = self.text.slice(self.byte(decorator.span.1)..self.text.content.len());
            self.text.content.len() - skip_trivia(rest).len()
        });
        let decorators = marks.decorators.iter().map(|decorator| decorator.span.0);
        let anchors = marks.anchors.iter().copied().chain(decorators).map(|offset| self.byte(offset));
        let mut docs: Vec<usize> =
            anchors.chain(after_decorators).flat_map(|anchor| self.comments_before(anchor)).collect();
        docs.retain(|&index| self.text.slice(self.comments[index].clone()).starts_with("/**"));
        docs.sort_unstable();
        docs.dedup();
        docs
    }

    /// The run of comments that only spaces part from the byte offset.
    fn comments_before(&self, mut anchor: usize) -> Range<usize> {
        let end = self.comments.partition_point(|comment| comment.end <= anchor);
        let mut start = end;
        while start > 0 && self.text.slice(self.comments[start - 1].end..anchor).trim_end().is_empty() {
            start -= 1;
            anchor = self.comments[start].start;
        }
        start..end
    }
}
