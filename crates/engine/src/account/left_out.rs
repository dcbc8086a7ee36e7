//! Reports what a file asks for where the config leaves it out.

use super::Bearer;
use crate::config::Scope;
use crate::diagnostic::Severity;
use crate::model::File;

impl File<'_> {
    /// `missed` is the first place that advice would be woven at, with its name and whether it is a guard. Each
    /// annotation is reported once. Excluding a file is a choice, so there only guards are.
    pub fn account_left_out(&self, scope: &Scope, missed: Option<(usize, String, bool)>) {
        let Some((why, remedy)) = scope.explain(self.name) else { return };
        let mut seen = Vec::new();
        for (&start, written) in self.ledger.written.borrow().iter() {
            let name = &written.annotation.name.name;
            let is_minor = matches!(scope, Scope::Excluded | Scope::Dependency)
                || self.readings_of(&written.annotation, &self.config.advice).is_empty();
            let is_dependency = crate::path::is_dependency(self.path);
            let severity = match self.config.is_guard(name) {
                // Its tags may be meant for another tool, and the project cannot edit them.
                true if is_dependency && *scope == Scope::Dependency => Severity::Warning,
                true if is_dependency && *scope == Scope::Excluded => continue,
                true => Severity::Error,
                false if is_minor => continue,
                false => Severity::Warning,
            };
            if !seen.contains(name) && written.bearers.first() != Some(&Bearer::Nothing) {
                seen.push(name.clone());
                self.report_annotation(severity, start, name, format!("@{name} has no effect: {why}."), remedy.clone());
            }
        }
        if let Some((at, advice, is_guard)) = missed.filter(|(.., is_guard)| seen.is_empty() || *is_guard) {
            let severity = if is_guard { Severity::Error } else { Severity::Warning };
            let remedy = format!("{remedy} If it is not to be woven, add that to \"exclude\" instead.");
            self.report(severity, at, format!("\"{advice}\" matches here, but is not woven: {why}."), remedy);
        }
    }
}
