//! Warns where advice may not do what was meant: the place cannot be decided, or the advice and a promise do not fit.
//! Each advice gets one warning of each kind for a file, at the first such place.

use std::cell::RefCell;

use super::actions::describe;
use super::{Planner, Undecided};
use crate::config::{Advice, Finding, When};
use crate::diagnostic::Severity;
use crate::matcher::{Residue, Unknown};
use crate::model::{Form, Shadow, Shape};
use crate::pointcut::{Kind, Modifier};

#[derive(Default)]
pub struct Doubts {
    notes: RefCell<Vec<Note>>,
    undecided: RefCell<Vec<Undecided>>,
}

struct Note {
    topic: (usize, &'static str),
    at: usize,
    cause: String,
    remedy: String,
    /// Where the other such places are.
    others: Vec<usize>,
}

/// What the function or call is known to give.
#[derive(PartialEq)]
enum Gives {
    Promise,
    Value,
    Unknown,
}

impl Planner<'_> {
    pub(super) fn note(&self, topic: (usize, &'static str), at: usize, message: impl FnOnce() -> (String, String)) {
        let mut notes = self.doubts.notes.borrow_mut();
        match notes.iter_mut().find(|note| note.topic == topic) {
            Some(note) if note.at == at || note.others.contains(&at) => {}
            Some(note) => note.others.push(at),
            None => {
                let (cause, remedy) = message();
                notes.push(Note { topic, at, cause, remedy, others: Vec::new() });
            }
        }
    }

    pub(super) fn report_doubts(&self) -> Vec<Undecided> {
        for Note { at, cause, remedy, others, .. } in self.doubts.notes.take() {
            let more = match others.len() {
                0 => String::new(),
                1 => " The file has 1 more such place.".into(),
                count => format!(" The file has {count} more such places."),
            };
            self.file.report(Severity::Warning, at, cause + &more, remedy);
        }
        self.doubts.undecided.take()
    }

    pub(super) fn note_undecided(&self, advice: &Advice, shadow: &Shadow, unknown: &Unknown) {
        let ((line, column), join_point) = (self.file.source.position(shadow.at), describe(shadow));
        self.note((advice.id, "undecided"), shadow.at, || {
            let cause = format!("\"{}\" may not run at {join_point}, as {}.", advice.name, unknown.why());
            (cause, unknown.remedy(self.file.config.uses_checker))
        });
        let undecided = Undecided { advice: advice.id, line, column, join_point, cause: unknown.why() };
        self.doubts.undecided.borrow_mut().push(undecided);
    }

    /// A declaration is about each place, so each gets its own word.
    pub(super) fn report_finding(&self, finding: &Finding, shadow: &Shadow, residue: &Residue) {
        let file = self.file;
        if residue.is_always() {
            let remedy = format!("The config's \"declare\" picks out {}.", describe(shadow));
            file.report(finding.severity, shadow.at, &finding.message, remedy);
        } else if !residue.is_never() && !finding.is_built_in {
            let unknown =
                residue.unknown().unwrap_or(if shadow.computed.is_some() { &Unknown::Key } else { &Unknown::Receiver });
            let (place, why) = (&finding.place, unknown.why());
            let cause = format!("The \"declare\" of {place} cannot be decided for {}, as {why}.", describe(shadow));
            file.report(Severity::Warning, shadow.at, cause, unknown.remedy(file.config.uses_checker));
        }
    }

    pub(super) fn check_promises(&self, advice: &Advice, shadow: &Shadow) {
        let (name, is_async) = (&advice.name, shadow.member.has(Modifier::Async));
        let is_settled = (is_async && shadow.kind == Kind::Execution) || shadow.member.has(Modifier::Generator);
        if is_settled || shadow.kind == Kind::Statement || advice.is_optional {
            return;
        }
        if advice.when.is_after() && !advice.says_await && self.gives(shadow) == Gives::Promise {
            self.note((advice.id, "after"), shadow.at, || {
                let cause = format!("\"{name}\" runs before the promise of {} has settled.", describe(shadow));
                (
                    cause,
                    "Give the advice \"await\": true to wait for it, or \"await\": false if this is as meant.".into(),
                )
            });
        }
        // What a call gives is not known where its declaration is not, and that is most often.
        let may_give_value =
            self.gives(shadow) != Gives::Promise && (shadow.is_declared || self.gives(shadow) == Gives::Value);
        if advice.when == When::Around && may_give_value && (self.request.is_async)(advice.id) {
            self.note((advice.id, "around"), shadow.at, || {
                let cause = format!("\"{name}\" is async, so {} gives a promise in place of its value.", describe(shadow));
                let remedy = "Limit the pointcut to `async` functions, as in execution(async * *(..)), or make the advice synchronous.";
                let hint = if self.gives(shadow) == Gives::Unknown { " If it gives a promise already, mark it `async`." } else { "" };
                (cause, format!("{remedy}{hint}"))
            });
        }
    }

    fn gives(&self, shadow: &Shadow) -> Gives {
        let member = &*shadow.member;
        if member.form == Form::Constructor || !matches!(shadow.kind, Kind::Execution | Kind::Call) {
            return Gives::Value;
        }
        let is_promise = |shape: &Shape| matches!(shape, Shape::Named(name, _) if name.name.contains("Promise"));
        let may_be_promise = |shape: &Shape| matches!(shape, Shape::Union(parts) if parts.iter().any(is_promise));
        match member.ty.as_ref().map(|ty| &ty.shape) {
            _ if member.has(Modifier::Async) => Gives::Promise,
            Some(shape) if is_promise(shape) || may_be_promise(shape) => Gives::Promise,
            Some(_) => Gives::Value,
            None => Gives::Unknown,
        }
    }
}
