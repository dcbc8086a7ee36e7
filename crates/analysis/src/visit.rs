//! Finds all that applies at one shadow: its advice and flow entries, outermost first, and its `declare` findings.

use std::borrow::Cow;

use weftwork_config::{Advice, Flow};
use weftwork_pointcut::Kind;

use crate::action::{Action, Role};
use crate::analysis::{Analysis, Coverage, Found, Place, PlaceId, Unseen};
use crate::matcher::{Matcher, Reach};
use crate::model::{File, Form, Member, Receiver, Shadow};
use crate::obstacle::Obstacle;

/// An analysis while it is made.
pub struct Visitor<'f> {
    pub file: &'f File<'f>,
    pub analysis: Analysis<'f>,
    coverage: Coverage,
    /// The advice that the prefilter has not ruled out.
    possible: Vec<&'f Advice>,
    /// Those that have an annotated member.
    annotated_classes: Vec<usize>,
}

impl<'f> Visitor<'f> {
    pub fn new(analysis: Analysis<'f>, possible: &[usize], coverage: Coverage) -> Self {
        let file = analysis.file;
        let is_annotated = |&class: &usize| file.classes[class].members.iter().any(|it| !it.annotations.is_empty());
        Self {
            file,
            analysis,
            coverage,
            possible: possible.iter().filter_map(|&id| file.config.advice.get(id)).collect(),
            annotated_classes: (0..file.classes.len()).filter(is_annotated).collect(),
        }
    }

    pub fn visit(&mut self, id: PlaceId, shadow: Shadow<'f>) {
        self.visit_with(id, shadow, |_| None);
    }

    /// `obstacle` is given what matches, and says what is in its way at this kind of place.
    pub fn visit_with(
        &mut self,
        id: PlaceId,
        shadow: Shadow<'f>,
        obstacle: impl FnOnce(&[Action]) -> Option<Obstacle>,
    ) {
        self.analysis.questions.miss(shadow.at, shadow.hidden_base.clone());
        // Once the index is missed, all is analysed again with it.
        if self.analysis.questions.missing_index.is_some() {
            return;
        }
        let mut place = Place {
            id,
            shadow,
            actions: Vec::new(),
            obstacle: None,
            lost: Vec::new(),
            findings: Vec::new(),
            undecided: Vec::new(),
            unseen: Vec::new(),
        };
        if self.file.is_woven(place.shadow.at) {
            self.add_findings(&mut place);
            // A join point is in its own `cflow`, and not in its own `cflowbelow`.
            place.actions = self.flows(&place.shadow, false);
            self.add_advice(&mut place);
            place.actions.extend(self.flows(&place.shadow, true).into_iter().rev());
        }
        if place.is_blank() && self.coverage == Coverage::Advised {
            return;
        }
        self.record_effects(&place);
        place.obstacle = Obstacle::around(self.file, &place.shadow.context).or_else(|| obstacle(&place.actions));
        if let Some(obstacle) = place.obstacle {
            place.lost = place.actions.extract_if(.., |action| !obstacle.spares(action)).collect();
        }
        self.analysis.positions.insert(id, self.analysis.places.len());
        self.analysis.places.push(place);
    }

    fn add_findings(&mut self, place: &mut Place<'f>) {
        for finding in &self.file.config.findings {
            let reach = if finding.is_built_in { Reach::File } else { Reach::Project };
            let decide = |matcher: &Matcher| matcher.match_shadow(&finding.pointcut, &place.shadow).residue;
            let (residue, touches) = self.analysis.questions.decide(self.file, place.shadow.at, reach, decide);
            if !residue.is_never() {
                let is_about_guard = finding.is_built_in && touches.iter().any(|touch| touch.is_guard);
                place.findings.push(Found { finding, residue, is_about_guard });
            }
        }
    }

    fn flows(&mut self, shadow: &Shadow, below: bool) -> Vec<Action<'f>> {
        let mut actions = Vec::new();
        for flow in self.file.config.demands.flows.iter().filter(|flow| flow.below == below) {
            let decide = |matcher: &Matcher| matcher.match_shadow(&flow.entry, shadow);
            let (found, touches) = self.analysis.questions.decide(self.file, shadow.at, Reach::Project, decide);
            actions.extend(Action::of(Role::Flow(flow), found, touches, &Flow::variables(&flow.entry)));
        }
        actions
    }

    fn add_advice(&mut self, place: &mut Place<'f>) {
        let shadow = &place.shadow;
        for position in 0..self.possible.len() {
            let advice = self.possible[position];
            if !advice.kinds.has(shadow.kind) || (advice.is_local && shadow.unindexed.is_some()) {
                continue;
            }
            let decide = |matcher: &Matcher| matcher.match_advice(advice, shadow);
            let (found, touches) = self.analysis.questions.decide(self.file, shadow.at, Reach::of(advice), decide);
            place.undecided.extend(found.residue.unknown().map(|unknown| (advice, unknown.clone())));
            match Action::of(Role::Advice(advice), found, touches, &advice.variables) {
                Some(action) => place.actions.push(action),
                None => place.unseen.extend(self.unseen_member(advice, shadow)),
            }
        }
    }

    /// The place may reach an annotated member of one of the file's classes, but does not say so.
    fn unseen_member(&mut self, advice: &'f Advice, shadow: &Shadow) -> Option<Unseen<'f>> {
        let is_member = matches!(shadow.kind, Kind::Call | Kind::Get | Kind::Set) && shadow.member.form == Form::Value;
        if !is_member
            || shadow.is_declared
            || (!shadow.owners.is_empty() && shadow.computed.is_none())
            || (shadow.declaring.is_certain == shadow.computed.is_none())
        {
            return None;
        }
        for &class in &self.annotated_classes {
            let name = self.file.class_name(class);
            let may_be_it = |member: &&Member| match shadow.computed {
                Some(_) => {
                    shadow.declaring.name.as_ref() == Some(&name)
                        && (member.form == Form::Value) != (shadow.kind == Kind::Call)
                }
                None => member.name == shadow.member.name,
            };
            let members = self.file.classes[class].members.iter();
            for member in members.filter(|member| !member.annotations.is_empty()).filter(may_be_it) {
                let supposed = Shadow {
                    declaring: Receiver::instance(name.clone()),
                    member: Cow::Borrowed(member),
                    computed: None,
                    owners: Vec::new(),
                    ..shadow.clone()
                };
                let decide = |matcher: &Matcher| matcher.match_shadow(&advice.pointcut, &supposed).residue;
                let (residue, _) = self.analysis.questions.decide(self.file, shadow.at, Reach::of(advice), decide);
                if !residue.is_never() {
                    return Some(Unseen { advice, supposed: supposed.describe() });
                }
            }
        }
        None
    }

    fn record_effects(&mut self, place: &Place) {
        for touch in place.actions.iter().flat_map(|action| &action.touches) {
            self.analysis.effective.extend(touch.origin);
            if let Some(function) = place.shadow.function.filter(|_| touch.is_guard) {
                self.analysis.guards.entry(function).or_default().insert(touch.name.clone());
            }
        }
    }
}
