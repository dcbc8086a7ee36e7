//! One error or warning.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::code::Code;
use crate::lines::Location;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub location: Location,
    pub cause: String,
    pub remedy: String,
    pub related: Vec<Related>,
    pub fix: Option<Fix>,
    /// As an error, it cannot be lowered or silenced.
    pub is_about_guard: bool,
    /// Place, cause, code frame and remedy, ready to print.
    pub message: String,
}

/// Another place that has a part in the problem.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Related {
    pub location: Location,
    pub label: String,
}

/// Text to put in the place of a range.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Fix {
    pub location: Location,
    pub text: String,
}

impl Diagnostic {
    /// Its message has no code frame. `Fault` makes one that has.
    pub fn new(code: Code, severity: Severity, location: &Location, cause: &str, remedy: &str) -> Self {
        Self {
            code,
            severity,
            location: location.clone(),
            cause: cause.into(),
            remedy: remedy.into(),
            related: Vec::new(),
            fix: None,
            is_about_guard: false,
            message: format!("{location}: {cause}\n  {remedy}"),
        }
    }

    /// An error about a whole file.
    pub fn error(code: Code, file: &str, cause: &str, remedy: &str) -> Self {
        Self::new(code, Severity::Error, &Location::of_file(file), cause, remedy)
    }

    pub fn warning(code: Code, location: &Location, cause: &str, remedy: &str) -> Self {
        Self::new(code, Severity::Warning, location, cause, remedy)
    }

    pub fn internal_error(file: &str, cause: &str) -> Self {
        let remedy = "This is a fault in Weftwork. Please report it, and exclude the file meanwhile.";
        Self::error(Code::InternalError, file, cause, remedy)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Makes it an error that nothing lowers, if it is about a guard.
    pub fn error_if_guard(self, is_guard: bool) -> Self {
        if is_guard { Self { severity: Severity::Error, is_about_guard: true, ..self } } else { self }
    }

    pub fn related_to(mut self, location: &Location, label: &str) -> Self {
        self.related.push(Related { location: location.clone(), label: label.into() });
        self
    }

    /// `text` is to take the place of its range.
    pub fn fixed_by(self, text: String) -> Self {
        Self { fix: Some(Fix { location: self.location.clone(), text }), ..self }
    }

    /// Adds a line to its remedy.
    pub fn with_further_remedy(self, more: &str) -> Self {
        Self { remedy: format!("{} {more}", self.remedy), message: format!("{}\n  {more}", self.message), ..self }
    }
}
