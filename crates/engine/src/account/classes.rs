//! Reports the public members of a guarded class that its guard passes over, though it holds for the methods.

use std::borrow::Cow;

use crate::diagnostic::Severity;
use crate::facts::{Field, Function, This};
use crate::model::{Annotation, File, Form, Member, Shadow};
use crate::pointcut::Modifier;
use crate::text::{is_identifier_char, leading_word};

impl File<'_> {
    pub(super) fn check_members(&self, class: usize) {
        for guard in self.class_guards(class) {
            let name = &guard.name.name;
            let report = |at: usize, member: &str, what: &str, remedy: String| {
                let owner = &self.classes[class].name;
                let cause = format!("The @{name} of {owner} does not hold for \"{member}\", which {what}.");
                self.report(Severity::Warning, at, cause, remedy);
            };
            for (index, function) in self.facts.functions.iter().enumerate() {
                let member = &self.functions[index];
                let what = match function.member_of == Some(class) {
                    true if member.is_accessor() && function.body.is_some() => "is an accessor",
                    false if self.is_assigned_method(function, class) => "is assigned to the instance",
                    _ => continue,
                };
                if !self.is_guarded(index, name) && self.would_guard(guard, class, member) {
                    report(
                        function.at,
                        &member.name,
                        what,
                        format!("Give it an @{name} of its own, or make it a method."),
                    );
                }
            }
            for (field, member) in self.facts.classes[class].fields.iter().zip(&self.classes[class].members) {
                if self.may_hide_function(field) && self.would_guard(guard, class, member) {
                    let remedy = format!(
                        "Make it a method or private, or put /** @{name} */ directly before the function in it."
                    );
                    let is_inside = |(_, function): &(usize, &Function)| field.span.encloses(function.span);
                    let mut inner = self.facts.functions.iter().enumerate().filter(is_inside);
                    if !inner.any(|(index, _)| self.is_guarded(index, name)) {
                        report(field.at, &member.name, "may hold a function", remedy);
                    }
                }
            }
        }
    }

    /// One that is retained is about the instances, and not only about the methods.
    pub(super) fn class_guards(&self, class: usize) -> Vec<&Annotation> {
        self.classes[class].annotations.iter().filter(|annotation| self.is_method_guard(annotation)).collect()
    }

    pub(super) fn is_method_guard(&self, annotation: &Annotation) -> bool {
        self.is_guard(annotation) && !self.config.declaration_of(&annotation.name).is_some_and(|it| it.retain)
    }

    pub(super) fn is_guard(&self, annotation: &Annotation) -> bool {
        self.config.watching(&annotation.name).is_some_and(|watched| watched.is_guard)
    }

    /// Whether the two are one annotation, or count as the same.
    pub(super) fn are_akin(&self, first: &str, second: &str) -> bool {
        let lineage = self.config.lineage(first);
        self.config.lineage(second).iter().any(|name| lineage.contains(name))
    }

    pub(super) fn is_guarded(&self, function: usize, guard: &str) -> bool {
        let woven = self.ledger.guards.borrow();
        let written = self.functions[function].annotations.iter().map(|annotation| &annotation.name.name);
        woven.get(&function).into_iter().flatten().chain(written).any(|name| self.are_akin(name, guard))
    }

    /// Whether advice would follow from the class's guard, if the member were a plain method of the class.
    pub(super) fn would_guard(&self, guard: &Annotation, class: usize, member: &Member) -> bool {
        if !member.has(Modifier::Public)
            || member.annotations.iter().any(|it| self.are_akin(&it.name.name, &guard.name.name))
        {
            return false;
        }
        let mut method = Member { form: Form::Function, annotations: Vec::new(), ..member.clone() };
        method.modifiers.retain(|modifier| !matches!(modifier, Modifier::Get | Modifier::Set));
        let shadow = Shadow { member: Cow::Owned(method), ..self.implicit_constructor_shadow(class) };
        self.config.advice.iter().any(|advice| {
            let (found, touches) = self.ledger.touched_by(|| self.match_shadow(&advice.pointcut, &shadow));
            !found.residue.is_never() && touches.iter().any(|touch| touch.name == guard.name.name)
        })
    }

    /// `this.remove = () => {}`
    pub(super) fn is_assigned_method(&self, function: &Function, class: usize) -> bool {
        function.context.class == Some(class)
            && matches!(function.context.this, This::Instance | This::Unready)
            && function.key.name().is_some_and(|name| !name.starts_with('#'))
            && self.source.text.slice(0..self.source.byte(function.at)).ends_with("this.")
    }

    /// `remove = wrap(() => {})`, `remove = this.drop.bind(this)` or `remove = handler`
    fn may_hide_function(&self, field: &Field) -> bool {
        let text = self.source.slice(crate::facts::Span(field.ty.as_ref().map_or(field.at, |ty| ty.span.1), field.span.1));
        let Some((_, value)) = text.split_once('=').filter(|_| !self.is_function_name(field.at)) else { return false };
        let value = value.trim_start();
        let is_data = !value.starts_with(|c: char| c == '(' || c.is_alphabetic() || c == '_' || c == '$');
        if is_data || leading_word(value) == "new" {
            return false;
        }
        let is_passed = |name: &str| {
            value.match_indices(name).any(|(at, _)| {
                let after = value[at + name.len()..].trim_start();
                !value[..at].ends_with(|c| is_identifier_char(c) || c == '"' || c == '\'')
                    && (after.is_empty() || after.starts_with([')', ',', ';']))
            })
        };
        let imported = self.facts.imports.iter().map(|(local, _)| local.as_str());
        let mut names = imported.chain(self.facts.functions.iter().filter_map(|function| function.key.name()));
        self.facts.functions.iter().any(|function| field.span.encloses(function.span))
            || value.contains(".bind(")
            || names.any(|name| name.starts_with(char::is_lowercase) && is_passed(name))
    }
}
