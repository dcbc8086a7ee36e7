//! Weaves `catch` clauses and annotated statements.

use super::actions::{Action, describe};
use super::advice::{Input, Mode, Protocol};
use super::inline::Parts;
use super::{HandlerEdit, Planner, StatementEdit, named_value};
use crate::config::When;
use crate::diagnostic::Severity;
use crate::facts::{Statement, StatementForm};
use crate::literal::quote;
use crate::model::Shadow;
use crate::pointcut::Kind;

impl Planner<'_> {
    /// A block that runs before and after advice around `core`.
    pub(super) fn advised_block(
        &mut self,
        shadow: &Shadow,
        actions: &[Action],
        [target, args]: [&str; 2],
        core: &str,
        mode: Mode,
    ) -> String {
        let site = self.site(shadow);
        let (scope, this) = (self.inline_scope(site), self.this(&shadow.context));
        let scope = super::advice::Scope { result: "void 0".into(), ..scope };
        let jp = self.join_point(site, actions, Parts { target, ..Parts::of_execution(&scope.site, &this, args) });
        format!("{{ const {} = {jp}; {} }}", scope.jp, self.observe(actions, core, &scope, mode))
    }

    pub(super) fn plan_handlers(&mut self) {
        for (index, handler) in self.file.facts.handlers.iter().enumerate() {
            let shadow = self.file.handler_shadow(handler);
            let actions = self.actions(&shadow);
            if actions.is_empty() {
                continue;
            }
            let advice = self.advised_block(&shadow, &actions, ["void 0", "[$0]"], "", Mode::default());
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
            let annotations = self.file.statement_annotations(statement);
            if annotations.is_empty() {
                continue;
            }
            let shadow = self.file.statement_shadow(statement, annotations);
            let actions = self.actions(&shadow);
            if let Some((code, wraps_value)) =
                (!actions.is_empty()).then(|| self.statement(statement, &shadow, &actions)).flatten()
            {
                self.plan.statements.push(StatementEdit { index, code, wraps_value });
            }
        }
    }

    /// Gives the template, and whether it is for the statement's value.
    fn statement(
        &mut self,
        statement: &Statement,
        shadow: &Shadow,
        actions: &[Action],
    ) -> Option<(super::Template, bool)> {
        let mode = Mode { is_async: statement.awaits, ..Mode::default() };
        if actions.iter().any(|action| action.when() != When::Before) {
            self.warn_uncompiled(
                shadow,
                actions,
                "Move the statement into a function outside it, or use before advice.",
            );
        }
        let has_value = matches!(statement.form, StatementForm::Expression | StatementForm::Variable);
        let shows_value =
            has_value && !statement.escapes && actions.iter().any(|action| action.when() == When::AfterReturning);
        // A block would hide a declared variable.
        let declares = matches!(statement.form, StatementForm::Variable | StatementForm::Variables);
        if !declares && !shows_value && actions.iter().all(|action| !action.wraps(mode.is_async)) {
            let block =
                self.advised_block(shadow, actions, ["void 0", "[]"], "$body;", Mode { may_jump: true, ..mode });
            return Some((self.module.template(block), false));
        }
        if statement.escapes || statement.form == StatementForm::Variables {
            let cause = format!(
                "{} cannot be woven: it yields, jumps out, or does not declare one variable with a value.",
                describe(shadow)
            );
            self.file.report(
                Severity::Error,
                shadow.at,
                cause,
                "Annotate a simpler statement, or move this one into a function.",
            );
            return None;
        }

        let site = self.site(shadow);
        let protocol = Protocol { kind: Kind::Statement, inputs: &[Input::Body], ..Protocol::of_execution(mode) };
        let chain = self.chain(actions, site, &protocol);
        let value = statement.names_value.as_ref().map_or("$value".into(), |name| named_value(&quote(name)));
        let body = if has_value { value } else { "{ $body; }".into() };
        let (wait, is_async) = if mode.is_async { ("await ", "async ") } else { ("", "") };
        let call =
            format!("{wait}{chain}({}, {}, {is_async}() => {body})", self.site_name(site), self.this(&shadow.context));
        Some((
            if has_value { self.module.expression(&call) } else { self.module.template(format!("{{ {call}; }}")) },
            has_value,
        ))
    }
}
