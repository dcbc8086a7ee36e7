//! Reports what a file asks for where the config leaves it out.

use weftwork_analysis::Bearer;
use weftwork_config::Scope;
use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_text::path;

use crate::linter::Linter;

impl Linter<'_> {
    /// Each annotation is reported once. Excluding a file is a choice, so there only guards are.
    pub(crate) fn check_left_out(&self, scope: &Scope) -> Vec<Diagnostic> {
        let Some((why, remedy)) = scope.explain(self.file.input.name) else { return Vec::new() };
        let config = self.file.config;
        // A dependency's tags may be meant for another tool, and the project cannot edit them.
        let is_foreign = path::is_dependency(self.file.path) && matches!(scope, Scope::Dependency | Scope::Excluded);
        let mut found = Vec::new();
        let mut seen = Vec::new();
        for (&start, written) in &self.file.ledger.written {
            let name = &written.annotation.name.name;
            let matters = match scope {
                Scope::Excluded => config.is_guard(name) && !is_foreign,
                Scope::Dependency => config.is_guard(name),
                _ => config.is_guard(name) || !self.readings_of(&written.annotation, &config.advice).is_empty(),
            };
            if matters && !seen.contains(&name) && written.bearers.first() != Some(&Bearer::Nothing) {
                seen.push(name);
                let cause = format!("@{name} has no effect: {why}.");
                let warning = self.tag_warning(Code::FileLeftOut, start, name, cause, remedy.clone());
                found.push(warning.error_if_guard(config.is_guard(name) && !is_foreign));
            }
        }

        let places = self.analysis.places.iter();
        let missed = places.flat_map(|place| place.advice().map(|advice| (place.shadow.at, advice)));
        let first = missed.min_by_key(|(_, advice)| !advice.is_required);
        if let Some((at, advice)) = first.filter(|(_, advice)| seen.is_empty() || advice.is_required) {
            let cause = format!("\"{}\" matches here, but is not woven: {why}.", advice.name);
            let remedy = format!("{remedy} If it is not to be woven, add that to \"exclude\" instead.");
            found.push(self.warning(Code::FileLeftOut, at, cause, remedy).error_if_guard(advice.is_required));
        }
        found
    }
}
