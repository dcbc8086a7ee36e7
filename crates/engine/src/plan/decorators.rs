//! Keeps a guard outside the decorators that are written below it.
//!
//! Advice goes into a method's body, so another library's decorator that wraps the method runs first, and may answer
//! without it. Only running the decorator shows whether it wraps. So one of ours goes on each side of it:
//!
//! ```js
//! @_outside("src/pay.ts:6:total", 1, "value", _guard)
//! @Remember
//! @_beneath
//! total() { … }
//! ```
//!
//! Where the method has been replaced, `outside` wraps the replacement in the guard and the advice outside that. The
//! body keeps the same advice, for callers that were handed the method itself, and skips it within a flow that the
//! wrapper started.

use super::actions::{Action, describe};
use super::advice::{Mode, Protocol};
use super::{Insertion, Planner};
use crate::diagnostic::Severity;
use crate::facts::{Decorator, FunctionForm};
use crate::literal::quote;
use crate::matcher::{Residue, Test};
use crate::model::Shadow;
use crate::pointcut::Modifier;

impl<'f> Planner<'f> {
    /// Gives the actions for the function's own body.
    pub(super) fn guard_outside_decorators(
        &mut self,
        shadow: &Shadow,
        mut actions: Vec<Action<'f>>,
        mode: Mode,
    ) -> Vec<Action<'f>> {
        let file = self.file;
        let Some(function) = shadow.function.map(|index| &file.facts.functions[index]) else { return actions };
        let is_kept = |decorator: &&Decorator| {
            file.erased_decorators.borrow().iter().all(|(slot, _)| slot.decorator != decorator.span)
                && !file.is_guard_decorator(decorator)
        };
        let kept: Vec<_> = function.marks.decorators.iter().filter(is_kept).map(|it| it.span.0).collect();
        let is_above = |action: &Action, at: usize| action.guard_at.is_some_and(|start| start < file.source.byte(at));
        let last = kept.last().and_then(|&lowest| actions.iter().rposition(|action| is_above(action, lowest)));
        let (Some(last), Some(class)) = (last, function.member_of) else { return actions };
        if function.form != FunctionForm::Method {
            let cause =
                format!("A decorator that wraps {} would run before its guard, as it is a field.", describe(shadow));
            file.report(
                Severity::Warning,
                shadow.at,
                cause,
                "Make it a method, or write the guard below the decorator.",
            );
            return actions;
        }

        let key = format!("{}:{}:{}", file.path, file.source.line(shadow.at), describe(shadow));
        let site = self.site(shadow);
        let protocol = Protocol::of_execution(mode);
        let call =
            format!("{}({}, this, args, body)", self.chain(&actions[..=last], site, &protocol), self.site_name(site));
        let result =
            if mode.is_generator { format!("yield* {}({call})", self.module.runtime("delegate")) } else { call };
        let guard = format!("(body) => {} (...args) {{ return {result}; }}", mode.head());
        let below = kept.iter().rev().take_while(|&&at| actions.iter().any(|action| is_above(action, at)));
        let accessor = [Modifier::Get, Modifier::Set].into_iter().find(|&it| shadow.member.has(it));
        let (kind, mut insertions) = (accessor.map_or("value", Modifier::name), Vec::new());
        for (n, &at) in below.enumerate() {
            if n == 0 {
                let beneath = self.module.runtime("beneath");
                insertions.push(Insertion { at, after: true, code: self.module.expression(&beneath) });
            }
            let outside =
                format!("{}({}, {}, \"{kind}\", {guard})", self.module.runtime("outside"), quote(&key), n + 1);
            insertions.push(Insertion { at, after: false, code: self.module.expression(&outside) });
        }
        self.insertions.entry(class).or_default().extend(insertions);

        for action in &mut actions[..=last] {
            action.test = Residue::all([Residue::test(Test::InFlow(key.clone())).negated(), action.test.clone()]);
        }
        actions
    }
}
