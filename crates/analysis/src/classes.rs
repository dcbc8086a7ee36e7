//! What a class must carry at run time: its mixins, the tests that it passes, and its retained annotations.

use std::slice;

use weftwork_config::names::{Home, TypeName};
use weftwork_config::{Demands, Introduce};
use weftwork_pointcut::{AnnotationPattern, TypePattern};

use crate::matcher::{Matcher, Reach};
use crate::model::{Annotation, File, Member};
use crate::questions::Questions;

pub struct ClassMarks<'f> {
    pub mixins: Vec<&'f Introduce>,
    /// The run-time tests that its instances pass, which then need neither its name nor its interfaces.
    pub types: Vec<&'f TypePattern>,
    /// The same for tests of an annotation, each with the one that passes it.
    pub annotations: Vec<(&'f AnnotationPattern, Annotation)>,
    pub retained: Vec<Retained<'f>>,
}

/// An annotation that `annotationsOf` lists.
pub struct Retained<'f> {
    pub on: RetainedOn<'f>,
    pub annotation: Annotation,
}

#[derive(Clone, Copy)]
pub enum RetainedOn<'f> {
    Class,
    Member(&'f Member),
    Parameter(&'f Member, usize),
}

pub fn marks_of<'f>(file: &'f File<'f>, class: usize, questions: &mut Questions<'f>) -> ClassMarks<'f> {
    let at = file.class_offset(class);
    let name = file.class_name(class);
    let mut mixins = Vec::new();
    for rule in &file.config.introduce {
        if questions.picks(file, &rule.place, at, |matcher| matcher.match_name(&rule.classes, &name)) {
            mixins.push(rule);
        }
    }
    let decide = |matcher: &Matcher| ClassMarks {
        types: passed_types(matcher, file, class, &mixins),
        annotations: passed_annotations(matcher, file, &name),
        retained: retained(matcher, file, class),
        mixins,
    };
    questions.decide(file, at, Reach::Project, decide).0
}

fn passed_types<'f>(matcher: &Matcher, file: &File<'f>, class: usize, mixins: &[&Introduce]) -> Vec<&'f TypePattern> {
    let Demands { tested_types, lineages, .. } = &file.config.demands;
    let name = file.class_name(class);
    let implements = !file.facts.classes[class].implements.is_empty();
    let passes = |pattern: &&TypePattern| {
        (implements && matches!(pattern, TypePattern::Subtypes(_)) && matcher.matches_name(pattern, &name))
            || mixins.iter().any(|mixin| matcher.is_subtype(pattern, &TypeName::new(&mixin.export, Home::Global)))
            || matcher.is_subtype(pattern, &name)
    };
    // Subclasses have the mark of their base through its prototype, so only the first class of a lineage needs one.
    let starts = |pattern: &&TypePattern| {
        let TypePattern::Subtypes(base) = pattern else { return false };
        !tested_types.contains(pattern) && matcher.matches_name(base, &name)
    };
    tested_types.iter().filter(passes).chain(lineages.iter().filter(starts)).collect()
}

fn passed_annotations<'f>(
    matcher: &Matcher,
    file: &File<'f>,
    name: &TypeName,
) -> Vec<(&'f AnnotationPattern, Annotation)> {
    let passing = |pattern: &'f AnnotationPattern| {
        let passes = |it: &Annotation| matcher.has_annotations(slice::from_ref(pattern), slice::from_ref(it));
        Some((pattern, matcher.class_annotations(name).into_iter().find(passes)?))
    };
    file.config.demands.tested_annotations.iter().filter_map(passing).collect()
}

fn retained<'f>(matcher: &Matcher, file: &'f File<'f>, class: usize) -> Vec<Retained<'f>> {
    let config = file.config;
    let mut all = Vec::new();
    if config.annotations.iter().all(|declared| !declared.retain) {
        return all;
    }
    let retains = |name: &String| config.declaration(name).is_some_and(|declared| declared.retain);
    let is_retained = |annotation: &&Annotation| {
        config.declaration_of(&annotation.name).is_some_and(|it| it.retain || it.is.iter().any(retains))
    };
    let mut add = |on: RetainedOn<'f>, annotations: &[Annotation]| {
        all.extend(annotations.iter().filter(is_retained).map(|it| Retained { on, annotation: it.clone() }));
    };
    let name = file.class_name(class);
    add(RetainedOn::Class, &matcher.class_annotations(&name));
    for member in &file.classes[class].members {
        add(RetainedOn::Member(member), &file.member_annotations(&name, member).annotations);
        for (position, parameter) in member.parameters.iter().enumerate() {
            add(RetainedOn::Parameter(member, position), &parameter.annotations);
        }
    }
    all
}
