//! Applies `declare annotate`. Each rule sees what the rules before it added.

use weftwork_config::{Annotate, Config, Subject};
use weftwork_pointcut::{Kind, Pointcut};

use crate::model::{Annotation, Arguments, File, Form, Input, Ledger, Origin, Shadow};
use crate::questions::Questions;

/// A file with all its annotations: those that are written, and those that the config gives it.
pub struct Model<'a> {
    pub file: File<'a>,
    pub(crate) questions: Questions<'a>,
}

impl<'a> Model<'a> {
    pub fn new(config: &'a Config, input: Input<'a>) -> Self {
        let mut model = Self { file: File::new(config, input), questions: Questions::default() };
        for (id, rule) in config.annotate.iter().enumerate() {
            model.annotate_classes(id, rule);
            if let Subject::Members(pointcut) = &rule.subject {
                model.annotate_functions(id, rule, pointcut);
                model.annotate_fields(id, rule, pointcut);
            }
        }
        model
    }

    fn annotate_classes(&mut self, id: usize, rule: &'a Annotate) {
        let Self { file, questions } = self;
        for (class, facts) in file.facts.classes.iter().enumerate() {
            let is_picked = match &rule.subject {
                Subject::Classes(pattern) => {
                    let at = facts.at.unwrap_or(facts.span.0);
                    questions.picks(file, &rule.place, at, |it| it.match_name(pattern, &file.class_name(class)))
                }
                Subject::Members(pointcut) => picks(questions, file, rule, pointcut, &file.class_shadow(class)),
            };
            if is_picked {
                add(file.config, &mut file.ledger, &mut file.classes[class].annotations, id);
            }
        }
    }

    fn annotate_functions(&mut self, id: usize, rule: &'a Annotate, pointcut: &Pointcut) {
        let Self { file, questions } = self;
        for (index, function) in file.facts.functions.iter().enumerate() {
            if !file.execution_shadow(index).is_some_and(|shadow| picks(questions, file, rule, pointcut, &shadow)) {
                continue;
            }
            let own = &mut file.functions[index];
            add(file.config, &mut file.ledger, &mut own.annotations, id);
            let members = function.member_of.map_or(&mut [][..], |class| &mut file.classes[class].members);
            for copy in members.iter_mut().filter(|it| it.name == own.name && it.modifiers == own.modifiers) {
                add(file.config, &mut file.ledger, &mut copy.annotations, id);
            }
        }
    }

    fn annotate_fields(&mut self, id: usize, rule: &'a Annotate, pointcut: &Pointcut) {
        let Self { file, questions } = self;
        for class in 0..file.classes.len() {
            for index in 0..file.classes[class].members.len() {
                let member = &file.classes[class].members[index];
                let is_picked = |kind| picks(questions, file, rule, pointcut, &file.field_shadow(kind, class, member));
                if member.form == Form::Value && [Kind::Set, Kind::Get].into_iter().any(is_picked) {
                    add(file.config, &mut file.ledger, &mut file.classes[class].members[index].annotations, id);
                }
            }
        }
    }
}

fn picks<'a>(
    questions: &mut Questions<'a>,
    file: &File,
    rule: &'a Annotate,
    pointcut: &Pointcut,
    shadow: &Shadow,
) -> bool {
    questions.miss(shadow.at, shadow.hidden_base.clone());
    questions.picks(file, &rule.place, shadow.at, |matcher| matcher.match_shadow(pointcut, shadow).residue)
}

/// An annotation that is written in the source wins.
fn add(config: &Config, ledger: &mut Ledger, annotations: &mut Vec<Annotation>, id: usize) {
    let rule = &config.annotate[id];
    let origin = Some(Origin::Rule(id));
    ledger.picking.insert(id);
    match annotations.iter().find(|annotation| annotation.name.name == rule.name) {
        Some(known) => ledger.settled.extend(origin.filter(|_| known.origin != origin)),
        None => {
            let arguments = Arguments::Literal(rule.arguments.clone());
            annotations.push(Annotation { name: config.annotation_name(&rule.name), arguments, origin });
        }
    }
}
