//! Accounts for each annotation of a file: it lands on a join point, or it is reported.
//!
//! What plainly asks for an aspect and would have no effect is an error for a guard, and a warning otherwise. What may
//! have been meant is a warning.

mod arguments;
mod classes;
mod comments;
mod effects;
mod heritage;
mod kin;
mod ledger;
mod left_out;
mod values;

pub(crate) use kin::kin_of;
pub use ledger::{Bearer, Ledger, Origin, Touch, Written};
pub use values::may_use_guard;

use crate::diagnostic::{Fault, Severity};
use crate::model::File;

/// For an annotation on something that is no function, but holds or names one.
pub fn move_to_function(name: &str) -> String {
    format!("Put it directly before the function that it is for, as in wrap(/** @{name} */ () => …).")
}

impl File<'_> {
    /// For once the planner has been through every shadow.
    pub fn account(&self) {
        self.account_absent_guards();
        if self.config.watched.is_empty() {
            return;
        }
        if !self.ledger.written.borrow().is_empty() {
            self.settle_repeated_guards();
        }
        self.check_comments();
        self.check_effects();
        self.check_arguments();
        if self.config.has_guards() {
            self.check_values();
            for class in (0..self.classes.len()).filter(|&class| !self.facts.classes[class].ambient) {
                self.check_members(class);
                self.check_heritage(class);
            }
        }
    }

    /// Of a message about an annotation that is plainly asked for.
    fn severity_of(&self, name: &str) -> Severity {
        if self.config.is_guard(name) { Severity::Error } else { Severity::Warning }
    }

    /// `start` is the byte offset of its `@`.
    fn report_annotation(&self, severity: Severity, start: usize, name: &str, cause: String, remedy: String) {
        self.report_fault(severity, Fault::new(start..start + 1 + name.len(), cause, remedy));
    }
}
