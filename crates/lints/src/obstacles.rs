//! Reports advice that matches a place, and cannot be woven there or not as it would be elsewhere.

use weftwork_analysis::{Action, Form, Obstacle, Place, PlaceId};
use weftwork_config::{Advice, When};
use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_facts::FunctionForm;
use weftwork_pointcut::Designator;

use crate::linter::Linter;

impl Linter<'_> {
    pub(crate) fn check_obstacles(&self) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for place in &self.analysis.places {
            found.extend(self.lost_advice(place));
            found.extend(self.fixed_value(place));
            found.extend(self.decorated_field(place));
            found.extend(self.advice_before_super(place));
            found.extend(self.guessed_bindings(place));
        }
        found
    }

    fn lost_advice(&self, place: &Place) -> Vec<Diagnostic> {
        let Some(obstacle) = place.obstacle.filter(|_| !place.lost.is_empty()) else { return Vec::new() };
        let (at, why, remedy) = (place.shadow.at, obstacle.why(), remedy_for(obstacle));
        let join_point = place.shadow.describe();
        let warning = |cause: String| self.warning(Code::AdviceNotWoven, at, cause, remedy);
        let diagnostic = match obstacle {
            // Advice for all calls is not meant for these.
            Obstacle::SpelledCall => {
                let report = |action: &Action| {
                    let advice = action.advice().filter(|advice| action.is_guard() || names_callee(advice, place))?;
                    let cause = format!("\"{}\" does not run at {join_point}: {why}.", advice.name);
                    Some(warning(cause).error_if_guard(action.is_guard()))
                };
                return place.lost.iter().filter_map(report).collect();
            }
            Obstacle::TiedStatement => {
                self.error(Code::AdviceNotWoven, at, format!("{join_point} cannot be woven: {why}."), remedy)
            }
            Obstacle::TangledDeclaration => {
                warning(format!("The first value of {} is not woven: {why}.", place.shadow.member.name))
            }
            Obstacle::SvelteRune => warning(format!("{join_point} gets only before advice, because {why}.")),
            _ => warning(format!("{join_point} is not woven, because {why}.")),
        };
        vec![diagnostic.error_if_guard(place.lost.iter().any(Action::is_guard))]
    }

    /// A compiler must see the value of the constant, so advice runs after it is set.
    fn fixed_value(&self, place: &Place) -> Option<Diagnostic> {
        let PlaceId::Variable(declaration, _) = place.id else { return None };
        let around = || place.actions.iter().filter(|action| action.when() == When::Around);
        if !self.file.facts.declarations[declaration].is_fixed || around().next().is_none() {
            return None;
        }
        let name = &place.shadow.member.name;
        let cause =
            format!("Around advice cannot change {name}: an enum or a hoisted call needs its value as written.");
        let remedy = "Put /** @NoWeave */ before it, or give that code a constant of its own.";
        let warning = self.warning(Code::AdviceNotWoven, place.shadow.at, cause, remedy);
        Some(warning.error_if_guard(around().any(Action::is_guard)))
    }

    /// Only a method's guard can be put outside the decorators below it.
    fn decorated_field(&self, place: &Place) -> Option<Diagnostic> {
        let function = &self.file.facts.functions[place.shadow.function?];
        if function.form == FunctionForm::Method || place.decorators_below_guard(self.file).is_empty() {
            return None;
        }
        let cause =
            format!("A decorator that wraps {} would run before its guard, as it is a field.", place.shadow.describe());
        let remedy = "Make it a method, or write the guard below the decorator.";
        Some(self.warning(Code::DecoratorBeforeGuard, place.shadow.at, cause, remedy))
    }

    fn advice_before_super(&self, place: &Place) -> Vec<Diagnostic> {
        if !place.shadow.function.is_some_and(|function| self.file.has_scattered_super_call(function)) {
            return Vec::new();
        }
        let report = |advice: &Advice| {
            let cause = format!(
                "\"{}\" starts before super() in {}, so it has no `this` and runs outside other advice.",
                advice.name,
                place.shadow.describe()
            );
            let remedy = "Call super() once, in a statement of its own, and declare what it uses before it.";
            self.warning(Code::AdviceBeforeSuper, place.shadow.at, cause, remedy)
        };
        place.actions.iter().filter(|action| action.wraps(false)).filter_map(Action::advice).map(report).collect()
    }

    fn guessed_bindings(&self, place: &Place) -> Vec<Diagnostic> {
        let report = |advice: &Advice| {
            let cause = format!(
                "SWC loses the order of \"bind\" in a plugin's options, so \"{}\" gets {}.",
                advice.name,
                advice.variables.join(", ")
            );
            let remedy =
                "Write it as a list, such as [{ \"a\": \"string\" }, { \"b\": \"Log\" }], or use a config file.";
            self.warning(Code::BindOrder, place.shadow.at, cause, remedy)
        };
        place.advice().filter(|advice| advice.is_order_guessed).map(report).collect()
    }
}

fn remedy_for(obstacle: Obstacle) -> &'static str {
    match obstacle {
        Obstacle::With => "Name the object, and drop the `with` statement.",
        Obstacle::InlineScript => {
            "Remove the attributes of this <script>, or move the code into a module that another script imports."
        }
        Obstacle::SvelteStore => "Write through the store's `update`, or put /** @NoWeave */ before the statement.",
        Obstacle::SvelteWrite => {
            "Use runes in this component, move the write into a module, or put /** @NoWeave */ before the statement."
        }
        Obstacle::SvelteRune => "Give the rune to the field's declaration, and assign only its value here.",
        Obstacle::EvalInParameters => "Move the `eval` into a function of its own.",
        Obstacle::TangledDeclaration => "Declare it in a statement of its own.",
        Obstacle::TiedStatement => "Annotate a simpler statement, or move this one into a function.",
        Obstacle::SpelledCall => "Advise a function around it, or put /** @NoWeave */ before the statement.",
    }
}

/// Whether the pointcut has the very name of the function or class that is called.
fn names_callee(advice: &Advice, place: &Place) -> bool {
    let member = &place.shadow.member;
    let mut is_named = false;
    advice.pointcut.walk(&mut |designator, _| {
        let Designator::Member(_, pattern) = designator else { return };
        let names_class = || pattern.declaring.atoms().iter().any(|it| it.last_name() == place.shadow.declaring_type());
        is_named |= if member.form == Form::Constructor { names_class() } else { pattern.name == member.name };
    });
    is_named
}
