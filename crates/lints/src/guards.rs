//! What several lints ask about guards, and about the advice that reads an annotation.

use std::borrow::Cow;

use weftwork_analysis::{Annotation, Form, Matcher, Member, Reach, Shadow};
use weftwork_config::Advice;
use weftwork_facts::{Function, Modifier, This};
use weftwork_pointcut::Reading;

use crate::linter::Linter;

impl Linter<'_> {
    /// One that is retained is about the instances, and not only about the methods.
    pub(crate) fn class_guards(&self, class: usize) -> Vec<&Annotation> {
        self.file.classes[class].annotations.iter().filter(|annotation| self.is_method_guard(annotation)).collect()
    }

    pub(crate) fn is_method_guard(&self, annotation: &Annotation) -> bool {
        self.is_guard(annotation) && !self.file.config.declaration_of(&annotation.name).is_some_and(|it| it.retain)
    }

    pub(crate) fn is_guard(&self, annotation: &Annotation) -> bool {
        self.file.config.watching(&annotation.name).is_some_and(|watched| watched.is_guard)
    }

    /// Whether the two are one annotation, or count as the same.
    pub(crate) fn are_akin(&self, first: &str, second: &str) -> bool {
        let lineage = self.file.config.lineage(first);
        self.file.config.lineage(second).iter().any(|name| lineage.contains(name))
    }

    pub(crate) fn is_guarded(&self, function: usize, guard: &str) -> bool {
        let written = self.file.functions[function].annotations.iter().map(|annotation| &annotation.name.name);
        self.analysis.guards.get(&function).into_iter().flatten().chain(written).any(|name| self.are_akin(name, guard))
    }

    /// Whether advice would follow from the class's guard, if the member were a plain method of the class.
    pub(crate) fn would_guard(&self, guard: &Annotation, class: usize, member: &Member) -> bool {
        if !member.has(Modifier::Public)
            || member.annotations.iter().any(|it| self.are_akin(&it.name.name, &guard.name.name))
        {
            return false;
        }
        let mut method = Member { form: Form::Function, annotations: Vec::new(), ..member.clone() };
        method.modifiers.retain(|modifier| !matches!(modifier, Modifier::Get | Modifier::Set));
        let shadow = Shadow { member: Cow::Owned(method), ..self.file.implicit_constructor_shadow(class) };
        self.file.config.advice.iter().any(|advice| {
            let matcher = Matcher::new(self.file, Reach::File);
            let is_possible = !matcher.match_shadow(&advice.pointcut, &shadow).residue.is_never();
            is_possible && matcher.finish().touches.iter().any(|touch| touch.name == guard.name.name)
        })
    }

    /// `this.remove = () => {}`
    pub(crate) fn is_assigned_method(&self, function: &Function, class: usize) -> bool {
        function.context.class == Some(class)
            && matches!(function.context.this, This::Instance | This::Unready)
            && function.key.name().is_some_and(|name| !name.starts_with('#'))
            && function.is_assigned_to_this
    }

    /// Those that ask for the annotation to be there.
    pub(crate) fn readings_of<'c>(&self, annotation: &Annotation, advice: &'c [Advice]) -> Vec<Reading<'c>> {
        let all = advice.iter().flat_map(|advice| advice.pointcut.readings());
        all.filter(|reading| !reading.is_negated && self.matcher.names_annotation(reading.pattern, annotation))
            .collect()
    }

    /// The classes that have code, where the config has a guard to lose.
    pub(crate) fn classes_at_risk(&self) -> impl Iterator<Item = usize> {
        let count = if self.file.config.has_guards() { self.file.classes.len() } else { 0 };
        (0..count).filter(|&class| !self.file.facts.classes[class].ambient)
    }
}
