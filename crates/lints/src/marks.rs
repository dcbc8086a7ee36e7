//! Reports annotations that are written wrongly: in the wrong place, twice, or with code in a comment.

use weftwork_analysis::MarkFault;
use weftwork_diagnostics::{Code, Diagnostic, Severity};

use crate::linter::{Linter, move_to_function};

impl Linter<'_> {
    pub(crate) fn check_marks(&self) -> Vec<Diagnostic> {
        self.file.ledger.faults.iter().map(|fault| self.report_mark(fault)).collect()
    }

    fn report_mark(&self, fault: &MarkFault) -> Diagnostic {
        let (name, warning) = match fault {
            MarkFault::NotLiteral { name, at } => {
                let cause = format!("The arguments of @{name} are not all literals.");
                let remedy = "In a comment, write strings, numbers, booleans, null, arrays and objects. A decorator takes any expression.";
                (name.as_str(), self.warning_in(Code::NonLiteralArgument, *at..*at, cause, remedy))
            }
            MarkFault::Repeated { name, start } => {
                let cause = format!("@{name} is here twice.");
                (*name, self.warning_in(Code::RepeatedAnnotation, *start..start + 1, cause, "Merge the two into one."))
            }
            MarkFault::WrongTarget { name, start, target, allowed } => {
                let may_hold_function = matches!(*target, "variable" | "field" | "statement");
                let advice = match may_hold_function && allowed.iter().any(|it| it == "function") {
                    true => move_to_function(name),
                    false => "Move it to one of those.".into(),
                };
                let cause = format!("@{name} is not allowed on a {target}.");
                let remedy = format!("Its targets are: {}. {advice}", allowed.join(", "));
                (name.as_str(), self.tag_warning(Code::WrongTarget, *start, name, cause, remedy))
            }
        };
        Diagnostic { severity: Severity::Error, ..warning }.error_if_guard(self.file.config.is_guard(name))
    }
}
