//! Errors and warnings. They are rendered here, so that both compilers show the same words.

use std::ops::Range;

use schemars::JsonSchema;
use serde::Serialize;

use crate::text::Text;

/// The most characters of a long line that a frame shows on each side of the place.
const FRAME_MARGIN: usize = 70;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct Diagnostic {
    pub severity: Severity,
    /// Place, cause, code frame and remedy, ready to print.
    pub message: String,
}

/// A problem at a byte range of some text, which the caller knows.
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

    pub(crate) fn render(&self, severity: Severity, text: &Text) -> Diagnostic {
        let line = text.line_range(self.range.start);
        let start = self.range.start.clamp(line.start, line.end);
        let end = self.range.end.clamp(start, line.end);
        let before: Vec<char> = text.slice(line.start..start).chars().collect();
        let marked: String = text.slice(start..end).chars().take(FRAME_MARGIN).collect();
        let after = text.slice(start + marked.len()..line.end);

        let skipped = before.len().saturating_sub(FRAME_MARGIN);
        let lead: String = if skipped > 0 { &['…'][..] } else { &[] }.iter().chain(&before[skipped..]).collect();
        let more = if after.chars().count() > FRAME_MARGIN { "…" } else { "" };
        let after: String = after.chars().take(FRAME_MARGIN).collect();
        let shown = format!("{lead}{marked}{after}{more}").replace('\t', " ");

        let number = text.line(start).to_string();
        let message = format!(
            "{name}:{number}:{column}: {cause}\n  {number} | {shown}\n  {gutter} | {indent}{carets}\n  {remedy}",
            name = text.name,
            column = before.len() + 1,
            cause = self.cause,
            shown = shown.trim_end(),
            gutter = " ".repeat(number.len()),
            indent = " ".repeat(lead.chars().count()),
            carets = "^".repeat(marked.chars().count().max(1)),
            remedy = self.remedy,
        );
        Diagnostic { severity, message: message.trim_end().to_string() }
    }
}

impl Diagnostic {
    /// An error about a whole file.
    pub fn error(file: &str, cause: &str, remedy: &str) -> Self {
        Self { severity: Severity::Error, message: format!("{file}: {cause}\n  {remedy}") }
    }

    pub fn warning(file: &str, cause: &str, remedy: &str) -> Self {
        Self { severity: Severity::Warning, ..Self::error(file, cause, remedy) }
    }

    pub fn own_fault(file: &str, cause: &str) -> Self {
        Self::error(file, cause, "This is a fault in Weftwork. Please report it, and exclude the file meanwhile.")
    }

    /// `range` is in bytes of `source`.
    pub fn syntax_error(file: &str, source: &str, range: Range<usize>, cause: &str) -> Self {
        let remedy = match source.contains("@flow") {
            true => "Only the Babel plugin reads Flow. Use weftwork/babel, or remove the types before this step.",
            false => "Fix this syntax error.",
        };
        Fault::new(range, cause, remedy).render(Severity::Error, &Text::new(file, source))
    }

    /// An error at a place of `source`.
    pub fn of_fault(file: &str, source: &str, fault: &Fault) -> Self {
        fault.render(Severity::Error, &Text::new(file, source))
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The candidate that `word` is a plausible slip for.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    candidates
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, candidate)| distance <= (word.len().max(candidate.len()) / 3).max(1))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// A remedy for `word`, which should have been one of `candidates`.
pub(crate) fn suggest(word: &str, candidates: &[&str]) -> String {
    match nearest(word, candidates.iter().copied()) {
        Some(candidate) => format!("Did you mean \"{candidate}\"?"),
        None => format!("Use one of: {}.", candidates.join(", ")),
    }
}
