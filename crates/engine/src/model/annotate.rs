//! Applies `declare annotate`. Each rule sees what the rules before it added.

use super::{Annotation, Arguments, File, Form, Shadow};
use crate::account::{Ledger, Origin};
use crate::config::{Annotate, Config, Subject};
use crate::pointcut::{Kind, Pointcut};

impl File<'_> {
    pub(super) fn apply_declared_annotations(&mut self) {
        for (id, rule) in self.config.annotate.iter().enumerate() {
            for class in 0..self.classes.len() {
                if self.picks_class(rule, class) {
                    add(self.config, &self.ledger, &mut self.classes[class].annotations, id);
                }
            }
            if let Subject::Members(pointcut) = &rule.subject {
                self.annotate_functions(id, pointcut);
                self.annotate_fields(id, pointcut);
            }
        }
    }

    fn picks(&self, pointcut: &Pointcut, shadow: &Shadow) -> bool {
        self.match_shadow(pointcut, shadow).residue.is_always()
    }

    fn picks_class(&self, rule: &Annotate, class: usize) -> bool {
        match &rule.subject {
            Subject::Classes(pattern) => self.matches_name(pattern, &self.class_name(class)),
            Subject::Members(pointcut) => self.picks(pointcut, &self.class_shadow(class)),
        }
    }

    fn annotate_functions(&mut self, rule: usize, pointcut: &Pointcut) {
        for (index, function) in self.facts.functions.iter().enumerate() {
            if self.execution_shadow(index).is_some_and(|shadow| self.picks(pointcut, &shadow)) {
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
                let is_picked = |kind| self.picks(pointcut, &self.field_shadow(kind, class, member));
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
