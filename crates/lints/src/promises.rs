//! Warns where advice and a promise do not fit.

use weftwork_analysis::{Form, Shadow, Shape};
use weftwork_config::{Advice, When};
use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_pointcut::{Kind, Modifier};

use crate::linter::{Linter, Note};

/// What the function or call is known to give.
#[derive(PartialEq)]
enum Gives {
    Promise,
    Value,
    Unknown,
}

impl Linter<'_> {
    pub(crate) fn check_promises(&self, is_async: &dyn Fn(usize) -> bool) -> Vec<Diagnostic> {
        let mut notes = Vec::new();
        for place in self.analysis.advised_places().filter(|place| !is_settled(&place.shadow)) {
            for advice in place.advice().filter(|advice| !advice.is_optional) {
                notes.extend(runs_early(advice, &place.shadow));
                notes.extend(gives_promise(advice, &place.shadow, is_async));
            }
        }
        self.summarize(notes)
    }
}

/// Woven code waits there by itself.
fn is_settled(shadow: &Shadow) -> bool {
    (shadow.member.has(Modifier::Async) && shadow.kind == Kind::Execution)
        || shadow.member.has(Modifier::Generator)
        || shadow.kind == Kind::Statement
}

fn runs_early<'f>(advice: &'f Advice, shadow: &Shadow) -> Option<Note<'f>> {
    if !advice.when.is_after() || advice.says_await || gives(shadow) != Gives::Promise {
        return None;
    }
    let cause = format!("\"{}\" runs before the promise of {} has settled.", advice.name, shadow.describe());
    let remedy = "Give the advice \"await\": true to wait for it, or \"await\": false if this is as meant.".into();
    Some(Note { advice, code: Code::UnsettledPromise, topic: "", at: shadow.at, cause, remedy })
}

fn gives_promise<'f>(advice: &'f Advice, shadow: &Shadow, is_async: &dyn Fn(usize) -> bool) -> Option<Note<'f>> {
    let result = gives(shadow);
    // What a call gives is not known where its declaration is not, and that is most often.
    let may_give_value = result == Gives::Value || (result == Gives::Unknown && shadow.is_declared);
    if advice.when != When::Around || !may_give_value || !is_async(advice.id) {
        return None;
    }
    let cause =
        format!("\"{}\" is async, so {} gives a promise in place of its value.", advice.name, shadow.describe());
    let remedy =
        "Limit the pointcut to `async` functions, as in execution(async * *(..)), or make the advice synchronous.";
    let hint = if result == Gives::Unknown { " If it gives a promise already, mark it `async`." } else { "" };
    Some(Note { advice, code: Code::AsyncAdvice, topic: "", at: shadow.at, cause, remedy: format!("{remedy}{hint}") })
}

fn gives(shadow: &Shadow) -> Gives {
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
