//! Matches member patterns, and the annotations on members.

use super::{Residue, Test, Value, values};
use crate::diagnostic::Severity;
use crate::model::{Annotation, File, Form, Parameter, Shadow};
use crate::pointcut::{AnnotationPattern, Item, Kind, MemberPattern, Modifier, ParameterPattern, TypePattern};
use crate::wildcard::{matches_list, matches_name};

impl File<'_> {
    pub fn match_member(&self, pattern: &MemberPattern, shadow: &Shadow) -> Residue {
        let name = match_name(pattern, shadow);
        if name.is_never() || (pattern.name.contains('*') && self.implements_annotation(shadow)) {
            return Residue::Never;
        }
        // The first steps need no declaration, and rule out most shadows before the index is asked for.
        let steps: [&dyn Fn() -> Residue; 3] = [
            &|| self.match_declaring(&pattern.declaring, shadow),
            &|| self.match_declaration(pattern, shadow),
            &|| self.match_parameters(pattern, shadow),
        ];
        Residue::all([name].into_iter().chain(steps.iter().map(|step| step())))
    }

    /// The function behind a decorator that pointcuts use as an annotation. As in AspectJ, applying an annotation is
    /// no part of the program's run, so only a pointcut that spells out the function's name picks it.
    fn implements_annotation(&self, shadow: &Shadow) -> bool {
        let name = &shadow.member.name;
        shadow.function.is_some_and(|index| self.facts.functions[index].is_variable && shadow.context.once)
            && name.starts_with(char::is_uppercase)
            && self.config.demands.annotation_names.contains(name)
            && self.config.declaration(name).is_none()
    }

    fn match_declaring(&self, pattern: &TypePattern, shadow: &Shadow) -> Residue {
        let receiver = &shadow.declaring;
        let by_name =
            |pattern: &TypePattern| receiver.name.as_ref().is_some_and(|name| self.matches_name(pattern, name));
        match pattern {
            TypePattern::Any => Residue::Always,
            _ if receiver.is_certain => by_name(pattern).into(),
            TypePattern::Not(inner) => self.match_declaring(inner, shadow).negated(),
            TypePattern::And(parts) => Residue::all(parts.iter().map(|part| self.match_declaring(part, shadow))),
            TypePattern::Or(parts) => Residue::any(parts.iter().map(|part| self.match_declaring(part, shadow))),
            _ if by_name(pattern) => Residue::Always,
            _ if pattern.may_name_class() => Residue::test(Test::Type(Value::Target, pattern.clone())),
            _ => Residue::Never,
        }
    }

    fn match_declaration(&self, pattern: &MemberPattern, shadow: &Shadow) -> Residue {
        if pattern.needs_declaration() {
            self.demand_declaration(shadow);
        }
        let member = &*shadow.member;
        let asks_for_accessor = pattern
            .modifiers
            .iter()
            .any(|&(modifier, present)| present && matches!(modifier, Modifier::Get | Modifier::Set));
        let throws = |thrown: &TypePattern| match thrown {
            TypePattern::Not(inner) => !member.throws.iter().any(|ty| self.matches_type(inner, Some(ty))),
            _ => member.throws.iter().any(|ty| self.matches_type(thrown, Some(ty))),
        };
        // A setter's property has the type of its parameter.
        let is_setter = shadow.kind == Kind::Set && member.has(Modifier::Set);
        let ty =
            if is_setter { member.parameters.first().and_then(|value| value.ty.as_ref()) } else { member.ty.as_ref() };
        let matches = (shadow.kind != Kind::Execution || !member.is_accessor() || asks_for_accessor)
            && pattern.modifiers.iter().all(|&(modifier, present)| member.has(modifier) == present)
            && self.matches_type(&pattern.ty, ty)
            && pattern.throws.iter().all(throws);
        if matches { self.match_annotations(&pattern.annotations, &member.annotations) } else { Residue::Never }
    }

    fn match_parameters(&self, pattern: &MemberPattern, shadow: &Shadow) -> Residue {
        let Some(items) = &pattern.parameters else { return Residue::Always };
        if shadow.kind == Kind::Call && pattern.only_counts_parameters() {
            return values::match_count(items, shadow);
        }
        let matches = |pattern: &ParameterPattern, parameter: &Parameter| {
            self.matches_type(&pattern.ty, parameter.ty.as_ref())
                && self.has_annotations(&pattern.annotations, &parameter.annotations)
        };
        (items[..] == [Item::Gap] || matches_list(items, &shadow.member.parameters, matches)).into()
    }

    pub(super) fn match_annotations(&self, patterns: &[AnnotationPattern], annotations: &[Annotation]) -> Residue {
        Residue::all(patterns.iter().map(|pattern| {
            let present = Residue::any(annotations.iter().map(|annotation| self.match_annotation(pattern, annotation)));
            if pattern.negated { present.negated() } else { present }
        }))
    }

    /// For the places where a pattern must be decided by the build.
    pub fn has_annotations(&self, patterns: &[AnnotationPattern], annotations: &[Annotation]) -> bool {
        let residue = self.match_annotations(patterns, annotations);
        if !residue.is_always() && !residue.is_never() {
            let cause = "A pointcut compares a value of an annotation on a class or parameter here, but its arguments are computed.";
            self.report(Severity::Error, self.current.get(), cause, "Give that annotation literal arguments.");
        }
        residue.is_always()
    }

    /// By its name alone.
    pub fn names_annotation(&self, pattern: &AnnotationPattern, annotation: &Annotation) -> bool {
        let parents = self.config.declaration_of(&annotation.name).map_or(&[][..], |declared| &declared.is);
        let is_parent = |parent: &String| self.matches_name(&pattern.name, &self.config.annotation_name(parent));
        self.matches_name(&pattern.name, &annotation.name) || parents.iter().any(is_parent)
    }

    pub fn match_annotation(&self, pattern: &AnnotationPattern, annotation: &Annotation) -> Residue {
        if !self.names_annotation(pattern, annotation) {
            return Residue::Never;
        }
        let residue = Residue::all(pattern.values.iter().map(|wanted| match annotation.values(self.config) {
            Some(values) => {
                (values.iter().any(|(key, value)| *key == wanted.key && *value == wanted.value) == wanted.equal).into()
            }
            None => Residue::test(Test::AnnotationValue(annotation.clone(), wanted.clone())),
        }));
        if !residue.is_never() && !pattern.negated {
            self.touch(annotation);
        }
        residue
    }
}

/// Only `new` matches a constructor.
fn match_name(pattern: &MemberPattern, shadow: &Shadow) -> Residue {
    match pattern.name.as_str() {
        name if shadow.member.form == Form::Constructor => (name == "new").into(),
        "*" => Residue::Always,
        "new" if shadow.computed.is_some() => Residue::Never,
        name if shadow.computed.is_some() => Residue::test(Test::Name(name.into())),
        name => shadow.alias.iter().chain([&shadow.member.name]).any(|known| matches_name(name, known)).into(),
    }
}
