//! Weaves `catch` clauses and annotated statements.

use weftwork_analysis::{Place, PlaceId};
use weftwork_config::When;
use weftwork_facts::{Statement, StatementForm};
use weftwork_pointcut::Kind;
use weftwork_text::literal::quote;

use super::advice::{Input, Mode, Protocol};
use super::inline::Parts;
use super::{Planner, named_value};
use crate::edits::{HandlerEdit, StatementEdit, Template};

impl Planner<'_> {
    /// A block that runs before and after advice around `core`.
    pub(super) fn advised_block(&mut self, place: &Place, [target, args]: [&str; 2], core: &str, mode: Mode) -> String {
        let actions = &place.actions;
        let site = self.site(&place.shadow);
        let (scope, this) = (self.inline_scope(site), self.this_at(place));
        let scope = super::advice::Scope { result: "void 0".into(), ..scope };
        let jp = self.join_point(site, actions, Parts { target, ..Parts::of_execution(&scope.site, &this, args) });
        format!("{{ const {} = {jp}; {} }}", scope.jp, self.observe(actions, core, &scope, mode))
    }

    pub(super) fn plan_handlers(&mut self) {
        for (index, handler) in self.file.facts.handlers.iter().enumerate() {
            let Some(place) = self.enter(PlaceId::Handler(index)) else { continue };
            let advice = self.advised_block(place, ["void 0", "[$0]"], "", Mode::default());
            let code = if handler.is_pattern {
                format!("let $pattern = $0; {advice} {{ $body; }}")
            } else {
                format!("{advice} $body;")
            };
            let parameter = (handler.is_pattern || !handler.has_parameter).then(|| self.module.local("caught"));
            let code = self.module.template(code);
            self.plan.handlers.push(HandlerEdit { index, code, parameter });
        }
    }

    pub(super) fn plan_statements(&mut self) {
        for (index, statement) in self.file.facts.statements.iter().enumerate() {
            let Some(place) = self.enter(PlaceId::Statement(index)) else { continue };
            let (code, wraps_value) = self.statement(statement, place);
            self.plan.statements.push(StatementEdit { index, code, wraps_value });
        }
    }

    /// Gives the template, and whether it is for the statement's value.
    fn statement(&mut self, statement: &Statement, place: &Place) -> (Template, bool) {
        let actions = &place.actions;
        let mode = Mode { is_async: statement.awaits, ..Mode::default() };
        let has_value = matches!(statement.form, StatementForm::Expression | StatementForm::Variable);
        let shows_value =
            has_value && !statement.escapes && actions.iter().any(|action| action.when() == When::AfterReturning);
        // A block would hide a declared variable.
        let declares = statement.form == StatementForm::Variable;
        if !declares && !shows_value && actions.iter().all(|action| !action.wraps(mode.is_async)) {
            let block = self.advised_block(place, ["void 0", "[]"], "$body;", Mode { may_jump: true, ..mode });
            return (self.module.template(block), false);
        }
        let site = self.site(&place.shadow);
        let protocol = Protocol { kind: Kind::Statement, inputs: &[Input::Body], ..Protocol::of_execution(mode) };
        let chain = self.chain(actions, site, &protocol);
        let value = statement.names_value.as_ref().map_or("$value".into(), |name| named_value(&quote(name)));
        let body = if has_value { value } else { "{ $body; }".into() };
        let (wait, is_async) = if mode.is_async { ("await ", "async ") } else { ("", "") };
        let call = format!("{wait}{chain}({}, {}, {is_async}() => {body})", self.site_name(site), self.this_at(place));
        let code =
            if has_value { self.module.expression(&call) } else { self.module.template(format!("{{ {call}; }}")) };
        (code, has_value)
    }
}
