//! A problem at a range of some text, and the code frame that shows it.

use std::ops::Range;

use crate::code::Code;
use crate::diagnostic::{Diagnostic, Severity};
use crate::lines::Text;

/// The most characters of a long line that a frame shows on each side of the place.
const FRAME_MARGIN: usize = 70;

/// The range is in bytes of a text that the caller knows.
#[derive(Debug, Clone, PartialEq)]
pub struct Fault {
    pub range: Range<usize>,
    pub cause: String,
    pub remedy: String,
}

impl Fault {
    pub fn new(range: Range<usize>, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { range, cause: cause.into(), remedy: remedy.into() }
    }

    pub fn error(&self, code: Code, text: &Text) -> Diagnostic {
        Diagnostic { severity: Severity::Error, ..self.warning(code, text) }
    }

    pub fn warning(&self, code: Code, text: &Text) -> Diagnostic {
        let line = text.line_range(self.range.start);
        let start = self.range.start.clamp(line.start, line.end);
        // A range with nothing in it takes one character, as its frame does.
        let first = text.slice(start..line.end).chars().next().map_or(0, char::len_utf8);
        let range = start..self.range.end.max(start + first);
        let location = text.locate(range.clone());
        let column = location.column.unwrap_or(1);
        let message = format!("{location}:{column}: {}\n{}\n  {}", self.cause, frame(text, range), self.remedy);
        Diagnostic {
            message: message.trim_end().into(),
            ..Diagnostic::warning(code, &location, &self.cause, &self.remedy)
        }
    }
}

/// The first line of the range, and a line of carets under the range.
fn frame(text: &Text, range: Range<usize>) -> String {
    let line = text.line_range(range.start);
    let before: Vec<char> = text.slice(line.start..range.start).chars().collect();
    let marked: String = text.slice(range.start..range.end.min(line.end)).chars().take(FRAME_MARGIN).collect();
    let after = text.slice(range.start + marked.len()..line.end);

    let skipped = before.len().saturating_sub(FRAME_MARGIN);
    let lead: String = if skipped > 0 { &['…'][..] } else { &[] }.iter().chain(&before[skipped..]).collect();
    let more = if after.chars().count() > FRAME_MARGIN { "…" } else { "" };
    let after: String = after.chars().take(FRAME_MARGIN).collect();
    let shown = format!("{lead}{marked}{after}{more}").replace('\t', " ");

    let number = text.line(range.start).to_string();
    format!(
        "  {number} | {shown}\n  {gutter} | {indent}{carets}",
        shown = shown.trim_end(),
        gutter = " ".repeat(number.len()),
        indent = " ".repeat(lead.chars().count()),
        carets = "^".repeat(marked.chars().count().max(1)),
    )
}
