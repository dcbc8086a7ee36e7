//! How users change what is reported: the config's `rules`, and `// weftwork-ignore CODE: reason`.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use crate::code::Code;
use crate::diagnostic::{Diagnostic, Severity};
use crate::fault::Fault;
use crate::lines::Text;

pub const IGNORE: &str = "weftwork-ignore";

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Level {
    Off,
    Warning,
    Error,
}

/// One code that a comment silences.
#[derive(Debug, Clone)]
pub struct Ignore {
    file: String,
    code: Code,
    lines: RangeInclusive<usize>,
}

#[derive(Debug, Clone, Default)]
pub struct Rules {
    pub levels: BTreeMap<Code, Level>,
    pub ignores: Vec<Ignore>,
}

impl Level {
    pub const ALL: [Level; 3] = [Level::Off, Level::Warning, Level::Error];

    pub fn name(self) -> &'static str {
        ["off", "warning", "error"][self as usize]
    }
}

impl Rules {
    /// Gives the diagnostic at the level that the user wants, or nothing if it is silenced.
    pub fn apply(&self, diagnostic: Diagnostic) -> Option<Diagnostic> {
        if diagnostic.is_error() && (diagnostic.is_about_guard || diagnostic.code.is_fatal()) {
            return Some(diagnostic);
        }
        if diagnostic
            .location
            .line
            .is_some_and(|line| self.is_ignored(diagnostic.code, &diagnostic.location.file, line))
        {
            return None;
        }
        match self.levels.get(&diagnostic.code) {
            Some(Level::Off) => None,
            Some(Level::Warning) => Some(Diagnostic { severity: Severity::Warning, ..diagnostic }),
            Some(Level::Error) => Some(Diagnostic { severity: Severity::Error, ..diagnostic }),
            None => Some(diagnostic),
        }
    }

    pub fn apply_to_all(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Diagnostic> {
        diagnostics.into_iter().filter_map(|diagnostic| self.apply(diagnostic)).collect()
    }

    pub fn is_ignored(&self, code: Code, file: &str, line: usize) -> bool {
        self.ignores.iter().any(|ignore| ignore.code == code && ignore.file == file && ignore.lines.contains(&line))
    }
}

/// What the comments of a text silence, and a warning for each that is written wrongly. The ranges are in source order.
pub fn read_ignores(text: &Text, comments: &[Range<usize>]) -> (Vec<Ignore>, Vec<Diagnostic>) {
    let mut ignores = Vec::new();
    let mut faults = Vec::new();
    for (position, comment) in comments.iter().enumerate() {
        let content = text.slice(comment.clone()).trim_start_matches(['/', '*', ' ', '\t', '@']);
        let Some(rest) = content.strip_prefix(IGNORE) else { continue };
        let start = comment.end - content.len();
        let mut report = |cause: String, remedy: String| {
            faults.push(Fault::new(start..start + IGNORE.len(), cause, remedy).warning(Code::InvalidIgnore, text));
        };
        let rest = rest.trim_end_matches("*/");
        let (names, reason) = rest.split_once(':').unwrap_or((rest, ""));
        if !rest.starts_with(char::is_whitespace) || names.trim().is_empty() {
            report(
                "This comment names no code, so it silences nothing.".into(),
                format!("Write {IGNORE} CODE: reason."),
            );
            continue;
        }
        for name in names.split(',').map(str::trim) {
            let Some(code) = Code::named(name) else {
                report(format!("There is no code \"{name}\", so this silences nothing."), Code::remedy_for(name));
                continue;
            };
            if reason.trim().is_empty() {
                report("This comment gives no reason.".into(), format!("Write {IGNORE} {name}: reason."));
            }
            ignores.push(Ignore { file: text.name.into(), code, lines: lines_after(text, &comments[position..]) });
        }
    }
    (ignores, faults)
}

/// From the end of the first comment to the next code, so that a doc comment between the two is covered.
fn lines_after(text: &Text, comments: &[Range<usize>]) -> RangeInclusive<usize> {
    let start = comments.first().map_or(0, |comment| comment.end);
    let next_token = |from: usize| text.content.len() - text.slice(from..text.content.len()).trim_start().len();
    // In JSX, a comment stands in braces.
    let is_braced = text.slice(start..text.content.len()).starts_with('}');
    let first = next_token(start + usize::from(is_braced));
    let mut code = first;
    for comment in comments.iter().skip(1) {
        if comment.start != code {
            break;
        }
        code = next_token(comment.end);
    }
    text.line(first)..=text.line(code)
}
