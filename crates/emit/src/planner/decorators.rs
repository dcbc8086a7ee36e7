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

use weftwork_analysis::{Action, Place, Residue, Test};
use weftwork_facts::FunctionForm;
use weftwork_pointcut::Modifier;
use weftwork_text::literal::quote;

use super::Planner;
use super::advice::{Mode, Protocol};
use crate::edits::Insertion;

impl<'f> Planner<'f> {
    /// Gives the actions for the function's own body.
    pub(super) fn guard_outside_decorators(&mut self, place: &Place<'f>, mode: Mode) -> Vec<Action<'f>> {
        let (file, shadow) = (self.file, &place.shadow);
        let mut actions = place.actions.clone();
        let method = shadow.function.map(|it| &file.facts.functions[it]).filter(|it| it.form == FunctionForm::Method);
        let below = place.decorators_below_guard(file);
        let lowest = below.last().map(|&at| file.source.byte(at));
        let last = lowest.and_then(|lowest| actions.iter().rposition(|action| action.is_guard_above(lowest)));
        let (Some(last), Some(class)) = (last, method.and_then(|method| method.member_of)) else { return actions };

        let key = format!("{}:{}:{}", file.path, file.source.line(shadow.at), shadow.describe());
        let site = self.site(shadow);
        let protocol = Protocol::of_execution(mode);
        let call =
            format!("{}({}, this, args, body)", self.chain(&actions[..=last], site, &protocol), self.site_name(site));
        let result =
            if mode.is_generator { format!("yield* {}({call})", self.module.runtime("delegate")) } else { call };
        let guard = format!("(body) => {} (...args) {{ return {result}; }}", mode.head());
        let accessor = [Modifier::Get, Modifier::Set].into_iter().find(|&it| shadow.member.has(it));
        let (kind, mut insertions) = (accessor.map_or("value", Modifier::name), Vec::new());
        for (n, &at) in below.iter().rev().enumerate() {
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
