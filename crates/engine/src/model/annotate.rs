//! Applies `declare annotate`. Each rule sees what the rules before it added.

use super::{Annotation, Arguments, File, Form, Shadow};
use crate::account::{Ledger, Origin};
use crate::config::{Annotate, Config, Subject};
use crate::diagnostic::Severity;
use crate::matcher::{Residue, Unknown};
use crate::pointcut::{Kind, Pointcut};

impl File<'_> {
    pub(super) fn apply_declared_annotations(&mut self) {
        for (id, rule) in self.config.annotate.iter().enumerate() {
            for class in 0..self.classes.len() {
                if self.picks_class(id, class) {
                    add(self.config, &self.ledger, &mut self.classes[class].annotations, id);
                }
            }
            if let Subject::Members(pointcut) = &rule.subject {
                self.annotate_functions(id, pointcut);
                self.annotate_fields(id, pointcut);
            }
        }
    }

    /// Whether the `declare` at `place` of the config applies. Where that cannot be decided, it does not, with a warning.
    pub fn decides(&self, place: &str, at: usize, residue: &Residue) -> bool {
        if !residue.is_always() && !residue.is_never() {
            let unknown = residue.unknown().cloned().unwrap_or(Unknown::Lineage("its class".into()));
            let cause = format!("The \"declare\" of {place} cannot be decided here, as {}.", unknown.why());
            self.report(Severity::Warning, at, cause, unknown.remedy(self.config.uses_checker));
        }
        residue.is_always()
    }

    fn picks(&self, rule: usize, pointcut: &Pointcut, shadow: &Shadow) -> bool {
        self.decides(&self.config.annotate[rule].place, shadow.at, &self.match_shadow(pointcut, shadow).residue)
    }

    fn picks_class(&self, rule: usize, class: usize) -> bool {
        let (Annotate { subject, place, .. }, facts) = (&self.config.annotate[rule], &self.facts.classes[class]);
        match subject {
            Subject::Classes(pattern) => self.decides(
                place,
                facts.at.unwrap_or(facts.span.0),
                &self.match_name(pattern, &self.class_name(class)),
            ),
            Subject::Members(pointcut) => self.picks(rule, pointcut, &self.class_shadow(class)),
        }
    }

    fn annotate_functions(&mut self, rule: usize, pointcut: &Pointcut) {
        for (index, function) in self.facts.functions.iter().enumerate() {
            if self.execution_shadow(index).is_some_and(|shadow| self.picks(rule, pointcut, &shadow)) {
                let own = &mut self.functions[index];
                add(self.config, &self.ledger, &mut own.annotations, rule);
                let members = function.member_of.map_or(&mut [][..], |class| &mut self.classes[class].members);
                let copies =
                    members.iter_mut().filter(|member| member.name == own.name && member.modifiers == own.modifiers);
                copies.for_each(|member| add(self.config, &self.ledger, &mut member.annotations, rule));
            }
        }
    }

    fn annotate_fields(&mut self, rule: usize, pointcut: &Pointcut) {
        for class in 0..self.classes.len() {
            for index in 0..self.classes[class].members.len() {
                let member = &self.classes[class].members[index];
                let is_picked = |kind| self.picks(rule, pointcut, &self.field_shadow(kind, class, member));
                if member.form == Form::Value && (is_picked(Kind::Set) || is_picked(Kind::Get)) {
                    add(self.config, &self.ledger, &mut self.classes[class].members[index].annotations, rule);
                }
            }
        }
    }
}

/// An annotation that is written in the source wins.
fn add(config: &Config, ledger: &Ledger, annotations: &mut Vec<Annotation>, id: usize) {
    let (rule, origin) = (&config.annotate[id], Some(Origin::Rule(id)));
    ledger.pick(id);
    match annotations.iter().find(|annotation| annotation.name.name == rule.name) {
        Some(known) => ledger.settle(origin.filter(|_| known.origin != origin)),
        None => {
            let arguments = Arguments::Literal(rule.arguments.clone());
            annotations.push(Annotation { name: config.annotation_name(&rule.name), arguments, origin });
        }
    }
}
