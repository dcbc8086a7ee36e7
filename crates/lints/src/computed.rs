//! Reports annotations whose arguments are computed where advice or a pointcut cannot get at them.

use weftwork_analysis::{Action, Annotation, Place};
use weftwork_diagnostics::{Code, Diagnostic};

use crate::linter::Linter;

const REMEDY: &str = "Give that annotation literal arguments.";

impl Linter<'_> {
    pub(crate) fn check_computed_arguments(&self) -> Vec<Diagnostic> {
        let compared = "A pointcut compares a value of an annotation on a class or parameter here, but its arguments are computed.";
        let comparisons = self.analysis.questions.computed_comparisons.iter();
        let mut found: Vec<_> = comparisons.map(|&at| self.error(Code::ComputedValues, at, compared, REMEDY)).collect();
        // Only the index brings annotations from other files.
        if !self.file.has_index() {
            return found;
        }
        for place in self.analysis.advised_places() {
            found.extend(self.needed_values(place));
            for shadow in
                [place.shadow.clone()].into_iter().chain(self.file.enclosing_executions(&place.shadow.context))
            {
                found.extend(self.file.shown_annotations(&shadow).iter().filter_map(|it| self.hidden(it, shadow.at)));
            }
        }
        for (class, marks) in self.analysis.classes.iter().enumerate() {
            let Some(marks) = marks else { continue };
            let tested = marks.annotations.iter().map(|(_, annotation)| annotation);
            let carried = tested.chain(marks.retained.iter().map(|retained| &retained.annotation));
            found.extend(carried.filter_map(|annotation| self.hidden(annotation, self.file.class_offset(class))));
        }
        found
    }

    fn needed_values(&self, place: &Place) -> Vec<Diagnostic> {
        let report = |annotation: &Annotation| {
            let cause =
                format!("Advice needs the values of @{}, which are computed in another file.", annotation.name.name);
            self.error(Code::ComputedValues, place.shadow.at, cause, REMEDY)
        };
        let read = place.actions.iter().flat_map(Action::read_annotations);
        read.filter(|annotation| annotation.is_computed_elsewhere()).map(report).collect()
    }

    fn hidden(&self, annotation: &Annotation, at: usize) -> Option<Diagnostic> {
        annotation.is_computed_elsewhere().then(|| {
            let name = &annotation.name.name;
            let cause = format!("Advice here sees @{name} without its arguments, which are computed in another file.");
            self.warning(Code::HiddenArguments, at, cause, REMEDY)
        })
    }
}
