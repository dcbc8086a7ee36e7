//! Reports what `declare` picks out, and the places for which the build cannot decide a pointcut.

use weftwork_analysis::{Found, Obstacle, Place, UndecidedRule, Unknown, Unseen};
use weftwork_diagnostics::{Code, Diagnostic};

use crate::linter::{Linter, Note};

impl Linter<'_> {
    /// A declaration is about each place, so each gets its own word.
    pub(crate) fn check_findings(&self) -> Vec<Diagnostic> {
        let places = self.analysis.places.iter();
        places.flat_map(|place| place.findings.iter().filter_map(|found| self.report_finding(place, found))).collect()
    }

    pub(crate) fn check_undecided(&self) -> Vec<Diagnostic> {
        let mut found: Vec<_> = self.analysis.questions.undecided_rules.iter().map(|it| self.report_rule(it)).collect();
        let mut notes = Vec::new();
        for place in self.analysis.places.iter().filter(|place| place.obstacle != Some(Obstacle::SpelledCall)) {
            found.extend(place.unseen.iter().map(|unseen| self.report_unseen(place, unseen)));
            for (advice, unknown) in &place.undecided {
                notes.push(Note {
                    advice,
                    code: Code::UndecidedMatch,
                    topic: "",
                    at: place.shadow.at,
                    cause: format!(
                        "\"{}\" may not run at {}, as {}.",
                        advice.name,
                        place.shadow.describe(),
                        unknown.why()
                    ),
                    remedy: unknown.remedy(self.file.config.uses_checker),
                });
            }
        }
        found.extend(self.summarize(notes));
        found
    }

    fn report_finding(&self, place: &Place, found: &Found) -> Option<Diagnostic> {
        let Found { finding, residue, is_about_guard } = found;
        let shadow = &place.shadow;
        let diagnostic = if residue.is_always() {
            let remedy = format!("The config's \"declare\" picks out {}.", shadow.describe());
            let warning = self.warning(Code::Declared, shadow.at, &finding.message, remedy);
            Diagnostic { severity: finding.severity, is_about_guard: *is_about_guard, ..warning }
        } else if finding.is_built_in || place.obstacle == Some(Obstacle::SpelledCall) {
            return None;
        } else {
            let otherwise = if shadow.computed.is_some() { &Unknown::Key } else { &Unknown::Receiver };
            let unknown = residue.unknown().unwrap_or(otherwise);
            let (rule, why) = (&finding.place, unknown.why());
            let cause = format!("The \"declare\" of {rule} cannot be decided for {}, as {why}.", shadow.describe());
            self.warning(Code::UndecidedMatch, shadow.at, cause, unknown.remedy(self.file.config.uses_checker))
        };
        Some(diagnostic.related_to(&finding.place, "the declaration"))
    }

    fn report_rule(&self, UndecidedRule { rule, at, unknown }: &UndecidedRule) -> Diagnostic {
        let cause = format!("The \"declare\" of {rule} cannot be decided here, as {}.", unknown.why());
        let remedy = unknown.remedy(self.file.config.uses_checker);
        self.warning(Code::UndecidedMatch, *at, cause, remedy).related_to(rule, "the declaration")
    }

    fn report_unseen(&self, place: &Place, Unseen { advice, supposed }: &Unseen) -> Diagnostic {
        let cause =
            format!("\"{}\" does not run here: the source does not show whether this is {supposed}.", advice.name);
        let remedy = match place.shadow.computed {
            Some(_) => "Name the member.",
            None => "Give the object a type, or go through a method of its class.",
        };
        self.warning(Code::UndecidedMatch, place.shadow.at, cause, remedy).related_to(&advice.place, "the advice")
    }
}
