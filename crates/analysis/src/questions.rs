//! What matching has left open.

use weftwork_diagnostics::Location;

use crate::matcher::{Matcher, Reach, Residue, Touch, Unknown};
use crate::model::File;

#[derive(Clone, Default)]
pub struct Questions<'f> {
    /// The first decision that could not be made without the project index.
    pub missing_index: Option<MissingIndex>,
    /// The index could show a match where there is none without it. A host that has none to give goes without.
    pub wants_index: bool,
    /// The offsets at which a pointcut compares values of a class's or parameter's annotation that are computed.
    pub computed_comparisons: Vec<usize>,
    pub undecided_rules: Vec<UndecidedRule<'f>>,
}

#[derive(Clone)]
pub struct MissingIndex {
    pub at: usize,
    /// What is declared in another file.
    pub name: String,
}

/// An `annotate` or `introduce` entry that is not applied, as it is not known whether it picks something.
#[derive(Clone)]
pub struct UndecidedRule<'f> {
    pub rule: &'f Location,
    pub at: usize,
    pub unknown: Unknown,
}

impl<'f> Questions<'f> {
    /// Gives what `decide` gives, and the annotations that its patterns met. `at` is the offset of the place.
    pub(crate) fn decide<T>(
        &mut self,
        file: &File,
        at: usize,
        reach: Reach,
        decide: impl FnOnce(&Matcher) -> T,
    ) -> (T, Vec<Touch>) {
        let matcher = Matcher::new(file, reach);
        let decision = decide(&matcher);
        let trace = matcher.finish();
        self.wants_index |= trace.wants_index;
        self.miss(at, trace.missing);
        if trace.wants_index && file.input.can_index {
            self.miss(at, Some("an import".into()));
        }
        self.computed_comparisons.extend(trace.compares_computed.then_some(at));
        (decision, trace.touches)
    }

    /// Whether the `declare` entry at `rule` applies. Where that cannot be decided, it does not.
    pub(crate) fn picks(
        &mut self,
        file: &File,
        rule: &'f Location,
        at: usize,
        decide: impl FnOnce(&Matcher) -> Residue,
    ) -> bool {
        let (residue, _) = self.decide(file, at, Reach::Project, decide);
        if !residue.is_always() && !residue.is_never() {
            let unknown = residue.unknown().cloned().unwrap_or(Unknown::Lineage("its class".into()));
            self.undecided_rules.push(UndecidedRule { rule, at, unknown });
        }
        residue.is_always()
    }

    /// Notes an import that has stopped a lookup, if one has.
    pub(crate) fn miss(&mut self, at: usize, import: Option<String>) {
        if self.missing_index.is_none() {
            self.missing_index = import.map(|name| MissingIndex { at, name });
        }
    }
}
