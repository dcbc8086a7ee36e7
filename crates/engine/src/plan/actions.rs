//! Finds all that applies at a shadow: its advice and flow entries, outermost first, and its `declare` findings.

use super::Planner;
use crate::account::{Origin, Touch};
use crate::block::{Block, Obstacle};
use crate::config::{Advice, Flow, When};
use crate::diagnostic::Severity;
use crate::facts::FunctionForm;
use crate::matcher::{Match, Residue, Value};
use crate::model::{Form, Receiver, Shadow};
use crate::pointcut::Kind;

const WITH: Obstacle = Obstacle::new(
    "the object of `with` could hide the names that woven code uses",
    "Name the object, and drop the `with` statement.",
);

/// An advice that runs at a shadow, or the entry of a `cflow`.
#[derive(Clone)]
pub struct Action<'f> {
    pub role: Role<'f>,
    pub test: Residue,
    pub bound: Vec<Value>,
    /// For a guard, the byte offset of its annotation. It is 0 where that is not in the file, or there is none.
    pub guard_at: Option<usize>,
    /// The annotations that it follows from.
    touches: Vec<Touch>,
}

#[derive(Clone, Copy)]
pub enum Role<'f> {
    Advice(&'f Advice),
    Flow(&'f Flow),
}

impl<'f> Action<'f> {
    pub fn advice(&self) -> Option<&'f Advice> {
        if let Role::Advice(advice) = self.role { Some(advice) } else { None }
    }

    /// The names of the annotations that make it a guard.
    pub fn guards(&self) -> impl Iterator<Item = &String> {
        self.touches.iter().filter(|touch| touch.is_guard).map(|touch| &touch.name)
    }

    pub fn when(&self) -> When {
        match self.role {
            Role::Advice(advice) => advice.when,
            Role::Flow(_) => When::Around,
        }
    }

    /// Whether it needs the rest of the chain as a function. Async code has settled its result already.
    pub fn wraps(&self, is_async: bool) -> bool {
        self.when() == When::Around || (!is_async && matches!(self.role, Role::Advice(advice) if advice.awaits))
    }
}

impl<'f> Planner<'f> {
    pub(super) fn actions(&self, shadow: &Shadow) -> Vec<Action<'f>> {
        // Once the index is missed, all is planned again with it.
        let is_in_vain = self.is_left_out || self.file.unindexed.borrow().is_some();
        let actions = if is_in_vain { Vec::new() } else { self.find_actions(shadow) };
        self.ask_for_index();
        let actions = if self.file.unindexed.borrow().is_some() { Vec::new() } else { actions };
        actions.iter().for_each(|action| self.file.ledger.commit(shadow, &action.touches));
        self.advised.borrow_mut().extend(actions.iter().filter_map(Action::advice).map(|advice| advice.id));
        let outermost = shadow.function.into_iter().chain(self.file.functions_around(&shadow.context)).last();
        let is_hoisted = outermost.is_some_and(|it| self.file.facts.functions[it].form == FunctionForm::Function);
        self.module.runs_late.set(!is_hoisted);
        self.woven.borrow_mut().extend((!actions.is_empty()).then_some(shadow.at));
        self.watcher.inspect(|watch| watch(self.file, shadow, &actions));
        actions
    }

    fn find_actions(&self, shadow: &Shadow) -> Vec<Action<'f>> {
        let (file, config) = (self.file, self.file.config);
        if !file.is_woven(shadow.at) {
            return Vec::new();
        }
        for finding in &config.findings {
            file.goes_by_file.set(finding.is_built_in);
            self.report_finding(finding, shadow, &file.match_shadow(&finding.pointcut, shadow).residue);
        }
        file.goes_by_file.set(false);
        let flows = |below: bool| {
            let flows = config.demands.flows.iter().filter(move |flow| flow.below == below);
            flows.filter_map(|flow| {
                action(
                    Role::Flow(flow),
                    file.ledger.touched_by(|| file.match_shadow(&flow.entry, shadow)),
                    &Flow::variables(&flow.entry),
                )
            })
        };
        let applies =
            |advice: &&Advice| advice.kinds.has(shadow.kind) && !(advice.is_local && shadow.unindexed.is_some());
        let advice = self.possible.iter().copied().filter(applies).filter_map(|advice| {
            file.goes_by_file.set(advice.is_local);
            let matched = file.ledger.touched_by(|| {
                file.touch_unnamed(advice, shadow);
                let matched = file.match_shadow(&advice.pointcut, shadow);
                if !matched.residue.is_never() {
                    file.touch_others(advice, shadow);
                }
                matched
            });
            file.goes_by_file.set(false);
            matched.0.residue.unknown().into_iter().for_each(|unknown| self.note_undecided(advice, shadow, unknown));
            let found = action(Role::Advice(advice), matched, &advice.variables);
            found.iter().for_each(|_| self.check_promises(advice, shadow));
            if found.is_none() {
                self.warn_if_undecided(advice, shadow);
            } else if advice.is_order_guessed {
                let cause = format!(
                    "SWC loses the order of \"bind\" in a plugin's options, so \"{}\" gets {}.",
                    advice.name,
                    advice.variables.join(", ")
                );
                let remedy =
                    "Write it as a list, such as [{ \"a\": \"string\" }, { \"b\": \"Log\" }], or use a config file.";
                file.report(Severity::Warning, shadow.at, cause, remedy);
            }
            found
        });
        // A join point is in its own `cflow`, and not in its own `cflowbelow`.
        let actions: Vec<_> = flows(false).chain(advice).chain(flows(true).rev()).collect();
        let obstacle = shadow.context.in_with.then_some(WITH).or(self.request.block.and_then(Block::obstacle));
        let Some(Obstacle { why, remedy, spares_before }) = obstacle.or(self.obstacle.get()) else { return actions };
        let (kept, lost): (Vec<_>, Vec<_>) =
            actions.into_iter().partition(|it| spares_before && it.when() == When::Before);
        if !lost.is_empty() {
            let how = if spares_before { "gets only before advice" } else { "is not woven" };
            let severity =
                if lost.iter().any(|action| action.guard_at.is_some()) { Severity::Error } else { Severity::Warning };
            file.report(severity, shadow.at, format!("{} {how}, because {why}.", describe(shadow)), remedy);
            lost.iter().for_each(|action| file.ledger.commit(shadow, &action.touches));
        }
        kept
    }

    /// The place may reach an annotated member of one of the file's classes, but does not say so.
    fn warn_if_undecided(&self, advice: &Advice, shadow: &Shadow) {
        let is_member = matches!(shadow.kind, Kind::Call | Kind::Get | Kind::Set) && shadow.member.form == Form::Value;
        if !is_member
            || shadow.is_declared
            || (!shadow.owners.is_empty() && shadow.computed.is_none())
            || (shadow.declaring.is_certain == shadow.computed.is_none())
        {
            return;
        }
        for &index in &self.annotated_classes {
            let (class, name) = (&self.file.classes[index], self.file.class_name(index));
            let may_be_it = |member: &&crate::model::Member| match shadow.computed {
                Some(_) => {
                    shadow.declaring.name.as_ref() == Some(&name)
                        && (member.form == Form::Value) != (shadow.kind == Kind::Call)
                }
                None => member.name == shadow.member.name,
            };
            for member in class.members.iter().filter(|member| !member.annotations.is_empty()).filter(may_be_it) {
                let member = std::borrow::Cow::Borrowed(member);
                let supposed = Shadow {
                    declaring: Receiver::instance(name.clone()),
                    member,
                    computed: None,
                    owners: Vec::new(),
                    ..shadow.clone()
                };
                if !self.file.match_shadow(&advice.pointcut, &supposed).residue.is_never() {
                    let cause = format!(
                        "\"{}\" does not run here: the source does not show whether this is {}.",
                        advice.name,
                        describe(&supposed)
                    );
                    let remedy = if shadow.computed.is_some() {
                        "Name the member."
                    } else {
                        "Give the object a type, or go through a method of its class."
                    };
                    return self.file.report(Severity::Warning, shadow.at, cause, remedy);
                }
            }
        }
    }
}

fn action<'f>(role: Role<'f>, (found, touches): (Match, Vec<Touch>), variables: &[String]) -> Option<Action<'f>> {
    let found = Match { residue: found.residue.surely(), ..found };
    if found.residue.is_never() {
        return None;
    }
    let bound = variables.iter().filter_map(|name| found.value_of(name).cloned()).collect();
    let offset = |touch: &Touch| if let Some(Origin::Written(start)) = touch.origin { start } else { 0 };
    let is_required = matches!(role, Role::Advice(advice) if advice.is_required);
    let guard_at = touches.iter().filter(|touch| touch.is_guard).map(offset).min().or(is_required.then_some(0));
    Some(Action { role, test: found.residue, bound, guard_at, touches })
}

pub fn declaring_type<'s>(shadow: &'s Shadow) -> Option<&'s str> {
    shadow.declaring.name.as_ref().map(|name| name.name.as_str()).filter(|name| !name.is_empty())
}

/// As `JoinPoint.toString` has it.
pub fn describe(shadow: &Shadow) -> String {
    match declaring_type(shadow).filter(|_| shadow.kind != Kind::StaticInitialization) {
        Some(declaring) => format!("{}({declaring}.{})", shadow.kind.name(), shadow.member.name),
        None => format!("{}({})", shadow.kind.name(), shadow.member.name),
    }
}
