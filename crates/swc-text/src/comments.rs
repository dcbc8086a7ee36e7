//! The comments of the source, each of which is printed once.

use std::borrow::Cow;
use std::ops::Range;

use weftwork_engine::facts::Span;
use weftwork_engine::plan::CommentEdit;

/// Tools look for these before a file's first statement, and they are not about that statement.
const FOR_THE_FILE: [&str; 12] = [
    "/*!",
    "<reference",
    "-environment",
    " ignore file",
    "@file",
    "@flow",
    "@jsx",
    "@license",
    "@preserve",
    "@refresh",
    "@ts-check",
    "@ts-nocheck",
];

pub struct Comments<'s> {
    text: &'s str,
    spans: &'s [Span],
    edits: &'s [CommentEdit],
    is_printed: Vec<bool>,
}

pub fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

impl<'s> Comments<'s> {
    /// Both lists are in source order.
    pub fn new(text: &'s str, spans: &'s [Span], edits: &'s [CommentEdit]) -> Self {
        Self { text, spans, edits, is_printed: vec![false; spans.len()] }
    }

    pub fn span(&self, index: usize) -> Span {
        self.spans[index]
    }

    /// Each of these methods gives positions in the list of comments.
    pub fn within(&self, range: Range<usize>) -> Range<usize> {
        self.first_from(range.start)..self.first_from(range.end)
    }

    /// The run of comments that ends at the token at `offset`.
    pub fn before(&self, mut offset: usize) -> Range<usize> {
        let end = self.first_from(offset);
        let mut start = end;
        while start > 0 && self.is_blank(self.spans[start - 1].1..offset) {
            start -= 1;
            offset = self.spans[start].0;
        }
        start..end
    }

    /// Those between an operand that ends at `offset` and the comma or bracket after it.
    pub fn closing(&self, offset: usize) -> Range<usize> {
        let (run, end) = self.after(offset, |_| true);
        if !run.is_empty() && self.text[end..].trim_start().starts_with([',', ')', ']', ';']) { run } else { 0..0 }
    }

    /// Those that end the line on which a statement ends at `offset`.
    pub fn ending_line(&self, offset: usize) -> Range<usize> {
        if self.ends_line(offset) { self.after(offset, |gap| !gap.contains(is_line_break)).0 } else { 0..0 }
    }

    /// Whether no more than comments follow `offset` on its line.
    pub fn ends_line(&self, offset: usize) -> bool {
        let (_, end) = self.after(offset, |gap| !gap.contains(is_line_break));
        let rest = self.text[end..].trim_start_matches([' ', '\t']);
        rest.is_empty() || rest.starts_with(is_line_break)
    }

    /// Of those that follow `offset`, all but the ones that describe the next statement.
    pub fn about_file(&self, offset: usize) -> Range<usize> {
        let (run, _) = self.after(offset, |_| true);
        let stands_apart = |&index: &usize| {
            let Span(start, end) = self.spans[index];
            let gap = self.text[end..].chars().take_while(|c| c.is_whitespace());
            gap.filter(|&c| c == '\n').count() > 1 || FOR_THE_FILE.iter().any(|it| self.text[start..end].contains(it))
        };
        run.start..run.clone().rfind(stands_apart).map_or(run.start, |last| last + 1)
    }

    /// Its text, unless it has been printed or the plan removes it.
    pub fn take(&mut self, index: usize) -> Option<Cow<'s, str>> {
        let is_new = !self.is_printed[index];
        self.copy(index).filter(|_| is_new)
    }

    /// Its text as the plan leaves it.
    pub fn copy(&mut self, index: usize) -> Option<Cow<'s, str>> {
        self.is_printed[index] = true;
        match self.edits.binary_search_by_key(&index, |edit| edit.index) {
            Ok(found) => self.edits[found].text.as_ref().map(|text| format!("/*{text}*/").into()),
            Err(_) => Some(self.text[self.spans[index].0..self.spans[index].1].into()),
        }
    }

    /// The run of comments that follows `offset` across gaps that `suit`, and where it ends.
    fn after(&self, mut offset: usize, suit: fn(&str) -> bool) -> (Range<usize>, usize) {
        let start = self.first_from(offset);
        let mut end = start;
        while let Some(next) = self.spans.get(end)
            && self.is_blank(offset..next.0)
            && suit(&self.text[offset..next.0])
        {
            (offset, end) = (next.1, end + 1);
        }
        (start..end, offset)
    }

    fn first_from(&self, offset: usize) -> usize {
        self.spans.partition_point(|span| span.0 < offset)
    }

    fn is_blank(&self, range: Range<usize>) -> bool {
        self.text.get(range).is_some_and(|gap| gap.chars().all(|c| c.is_whitespace() || c == '\u{feff}'))
    }
}
