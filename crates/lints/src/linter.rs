//! What every lint goes by, and how it makes a diagnostic.

use std::ops::Range;

use weftwork_analysis::{Analysis, File, Matcher, Reach};
use weftwork_config::Advice;
use weftwork_diagnostics::{Code, Diagnostic, Fault, Rules, Severity};

pub struct Linter<'f> {
    pub analysis: &'f Analysis<'f>,
    pub file: &'f File<'f>,
    /// For asking what would match. Nothing that is woven depends on its answers.
    pub matcher: Matcher<'f>,
    rules: Rules,
    ignore_faults: Vec<Diagnostic>,
}

/// A warning of which each advice gets one for a file, at the first such place.
pub struct Note<'f> {
    pub advice: &'f Advice,
    pub code: Code,
    /// Tells apart the warnings of one code.
    pub topic: &'static str,
    pub at: usize,
    pub cause: String,
    pub remedy: String,
}

impl<'f> Linter<'f> {
    pub fn new(analysis: &'f Analysis<'f>) -> Self {
        let file = analysis.file;
        let (ignores, ignore_faults) = file.source.ignores();
        let rules = Rules { levels: file.config.rules.levels.clone(), ignores };
        Self { analysis, file, matcher: Matcher::new(file, Reach::File), rules, ignore_faults }
    }

    pub fn finish(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Vec<Diagnostic> {
        let mut all = self.rules.apply_to_all(diagnostics.into_iter().chain(self.ignore_faults.iter().cloned()));
        let position = |it: &Diagnostic| (it.location.line, it.location.column);
        all.sort_by(|a, b| position(a).cmp(&position(b)).then_with(|| a.message.cmp(&b.message)));
        all.dedup();
        all
    }

    /// At the word that starts at an offset of the facts.
    pub fn warning(&self, code: Code, at: usize, cause: impl Into<String>, remedy: impl Into<String>) -> Diagnostic {
        self.warning_in(code, self.file.source.word_at(at), cause, remedy)
    }

    pub fn error(&self, code: Code, at: usize, cause: impl Into<String>, remedy: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Error, ..self.warning(code, at, cause, remedy) }
    }

    /// At a range of bytes.
    pub fn warning_in(
        &self,
        code: Code,
        range: Range<usize>,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Diagnostic {
        self.file.source.warning(code, &Fault::new(range, cause, remedy))
    }

    /// At an annotation whose `@` is at a byte offset.
    pub fn tag_warning(&self, code: Code, start: usize, name: &str, cause: String, remedy: String) -> Diagnostic {
        self.warning_in(code, start..start + 1 + name.len(), cause, remedy)
    }

    /// The same for one that is plainly asked for, which is an error for a guard.
    pub fn tag_fault(&self, code: Code, start: usize, name: &str, cause: String, remedy: String) -> Diagnostic {
        self.tag_warning(code, start, name, cause, remedy).error_if_guard(self.file.config.is_guard(name))
    }

    /// A place that a comment silences is not counted, and does not hide the next.
    pub fn summarize(&self, notes: Vec<Note>) -> Vec<Diagnostic> {
        let is_heard = |note: &Note| !self.rules.is_ignored(note.code, self.file.path, self.file.source.line(note.at));
        let mut notes: Vec<_> = notes.into_iter().filter(is_heard).collect();
        let kind = |note: &Note| (note.advice.id, note.code, note.topic);
        notes.sort_by_key(|note| (kind(note), note.at));
        notes.dedup_by_key(|note| (kind(note), note.at));
        let summary = |same: &[Note]| {
            let Note { advice, code, at, cause, remedy, .. } = &same[0];
            let more = match same.len() - 1 {
                0 => String::new(),
                1 => " The file has 1 more such place.".into(),
                count => format!(" The file has {count} more such places."),
            };
            self.warning(*code, *at, format!("{cause}{more}"), remedy).related_to(&advice.place, "the advice")
        };
        notes.chunk_by(|a, b| kind(a) == kind(b)).map(summary).collect()
    }
}

/// The remedy for an annotation on something that is no function, but holds or names one.
pub fn move_to_function(name: &str) -> String {
    format!("Put it directly before the function that it is for, as in wrap(/** @{name} */ () => …).")
}
