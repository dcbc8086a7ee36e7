//! A file's text, as far as it is a fact: its comments, its lines, and how a piece of it is shown. It cannot be searched.
//!
//! A `Span` or an `offset` is in the weaver's units: UTF-16 under Babel, and bytes under SWC. A `Range` is in bytes.

use std::ops::Range;

use weftwork_diagnostics::{Code, Diagnostic, Fault, Ignore, Text, read_ignores};
use weftwork_text::literal::skip_trivia;
use weftwork_text::words::{leading_word, offsets};

use crate::file::Facts;
use crate::places::{Marks, Span};

pub struct SourceText<'a> {
    text: Text<'a>,
    /// The UTF-16 and byte offsets after each character that is not ASCII.
    shifts: Vec<(usize, usize)>,
    /// In order.
    pub comments: Vec<Range<usize>>,
}

impl<'a> SourceText<'a> {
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

    /// The line and column, from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        self.text.position(self.byte(offset))
    }

    pub fn line(&self, offset: usize) -> usize {
        self.line_of_byte(self.byte(offset))
    }

    pub fn line_of_byte(&self, byte: usize) -> usize {
        self.text.line(byte)
    }

    /// The name that starts at an offset, for a message to point at.
    pub fn word_at(&self, offset: usize) -> Range<usize> {
        let start = self.byte(offset);
        let rest = self.rest(start);
        let sigil = usize::from(rest.starts_with(['#', '@']));
        start..start + sigil + leading_word(&rest[sigil..]).len()
    }

    pub fn warning(&self, code: Code, fault: &Fault) -> Diagnostic {
        fault.warning(code, &self.text)
    }

    /// What its comments silence, and what is wrong with those comments.
    pub fn ignores(&self) -> (Vec<Ignore>, Vec<Diagnostic>) {
        read_ignores(&self.text, &self.comments)
    }

    /// A type, pattern or key as people are shown it: on one line, and with no comments.
    pub fn display(&self, span: Span) -> String {
        let range = self.range(span);
        let first = self.comments.partition_point(|comment| comment.start < range.start);
        let mut lines = Vec::new();
        let mut start = range.start;
        for comment in self.comments[first..].iter().take_while(|comment| comment.end <= range.end) {
            lines.extend(self.text.slice(start..comment.start).lines());
            start = comment.end;
        }
        lines.extend(self.text.slice(start..range.end).lines());
        join_lines(&lines)
    }

    /// With its delimiters.
    pub fn comment(&self, index: usize) -> &'a str {
        self.text.slice(self.comments[index].clone())
    }

    /// The indexes of the doc comments that belong to something, in source order.
    pub fn docs(&self, marks: &Marks) -> Vec<usize> {
        if self.comments.is_empty() {
            return Vec::new();
        }
        let after_decorators = marks.decorators.iter().map(|decorator| self.next_token(self.byte(decorator.span.1)));
        let decorators = marks.decorators.iter().map(|decorator| decorator.span.0);
        let anchors = marks.anchors.iter().copied().chain(decorators).map(|offset| self.byte(offset));
        let mut docs: Vec<usize> =
            anchors.chain(after_decorators).flat_map(|anchor| self.comments_before(anchor)).collect();
        docs.retain(|&index| self.comment(index).starts_with("/**"));
        docs.sort_unstable();
        docs.dedup();
        docs
    }

    /// The byte offset of the first code at or after another.
    pub fn next_token(&self, byte: usize) -> usize {
        self.text.content.len() - skip_trivia(self.rest(byte)).len()
    }

    /// Whether a comment is all on one line, and ends that line after a whole statement, member or item.
    pub fn trails_code(&self, index: usize) -> bool {
        let comment = &self.comments[index];
        self.text.slice(0..comment.start).trim_end_matches([' ', '\t']).ends_with([',', ';', '}'])
            && self.rest(comment.end).trim_start_matches([' ', '\t']).starts_with(['\r', '\n'])
            && !self.comment(index).contains('\n')
    }

    /// The words that start so, wherever they stand. A new name must be none of them, as even a string may be evaluated.
    pub fn words_from(&self, prefix: &'a str) -> impl Iterator<Item = &'a str> {
        words_from(self.text.content, prefix)
    }

    fn rest(&self, byte: usize) -> &'a str {
        self.text.slice(byte..self.text.content.len())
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

pub fn words_from<'t>(text: &'t str, prefix: &'t str) -> impl Iterator<Item = &'t str> {
    let starts_word = |&at: &usize| !text[..at].ends_with(|c: char| c.is_ascii_alphanumeric() || c == '_');
    offsets(text, prefix).filter(starts_word).map(|at| leading_word(&text[at..]))
}

/// Undoes what a formatter adds when it breaks a line: spaces inside brackets, a last comma and a first bar.
fn join_lines(lines: &[&str]) -> String {
    let mut joined = String::new();
    for line in lines {
        let line = line.split_whitespace().collect::<Vec<_>>().join(" ");
        let is_opened = joined.is_empty() || joined.ends_with(['<', '(', '[', '.']);
        let line = if is_opened { line.trim_start_matches(['|', ' ']) } else { &line };
        if line.starts_with(['>', ')', ']', '}']) && joined.ends_with([',', ';']) {
            joined.pop();
        }
        let is_attached = line.starts_with(['>', ')', ']', '<', ',', ';', '?'])
            || line.starts_with("[]")
            || (line.starts_with('.') && !line.starts_with("..."))
            || (line.starts_with(':') && !joined.contains(" ? "));
        if !(is_opened || is_attached || line.is_empty()) {
            joined.push(' ');
        }
        joined += line;
    }
    joined
}
