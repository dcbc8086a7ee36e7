//! Matches the modifiers and types of a member. Its types are as they are written, and as the checker has them.

use weftwork_pointcut::{Item, Kind, MemberPattern, Modifier, ParameterPattern, TypePattern};
use weftwork_text::wildcard::matches_list;

use super::{Matcher, Residue, Unknown, is_remote, values};
use crate::model::{Form, Home, Parameter, Shadow, Shape, Type};

impl Matcher<'_> {
    pub(super) fn match_declaration(&self, pattern: &MemberPattern, shadow: &Shadow) -> Residue {
        if pattern.needs_declaration() {
            self.demand_declaration(shadow);
        }
        let member = &*shadow.member;
        let asks_for_accessor = pattern.modifiers.iter().any(|it| matches!(it, (Modifier::Get | Modifier::Set, true)));
        if shadow.kind == Kind::Execution && member.is_accessor() && !asks_for_accessor {
            return Residue::Never;
        }
        let has_modifier = |&(modifier, present): &(Modifier, bool)| match modifier {
            Modifier::Async | Modifier::Generator | Modifier::Readonly if self.hides_declaration(shadow) => {
                Unknown::Declaration.into()
            }
            _ => (member.has(modifier) == present).into(),
        };
        let throws_such =
            |thrown: &TypePattern| Residue::any(member.throws.iter().map(|ty| self.match_type(thrown, &[&ty.shape])));
        let throws = |thrown: &TypePattern| match thrown {
            TypePattern::Not(inner) => throws_such(inner).negated(),
            _ => throws_such(thrown),
        };
        let steps: [&dyn Fn() -> Residue; 4] = [
            &|| Residue::all(pattern.modifiers.iter().map(has_modifier)),
            &|| self.match_result(&pattern.ty, shadow),
            &|| Residue::all(pattern.throws.iter().map(throws)),
            &|| self.match_annotations(&pattern.annotations, &member.annotations),
        ];
        Residue::all(steps.iter().map(|step| step()))
    }

    /// What is called, read or written may be the project's own, and its declaration was not found.
    fn hides_declaration(&self, shadow: &Shadow) -> bool {
        let is_global = shadow.declaring.name.as_ref().is_some_and(|name| name.home == Home::Global);
        !shadow.is_declared && shadow.owners.is_empty() && !(is_global && self.is_sure_of(&shadow.declaring))
    }

    fn match_result(&self, pattern: &TypePattern, shadow: &Shadow) -> Residue {
        if *pattern == TypePattern::Any || shadow.member.form == Form::Constructor {
            return (*pattern == TypePattern::Any).into();
        }
        self.demand_checker();
        let member = &*shadow.member;
        // A setter's property has the type of its parameter.
        let is_setter = shadow.kind == Kind::Set && member.has(Modifier::Set);
        let written =
            if is_setter { member.parameters.first().and_then(|it| it.ty.as_ref()) } else { member.ty.as_ref() };
        let what = if matches!(shadow.kind, Kind::Execution | Kind::Call) { "return type" } else { "type" };
        self.match_either(pattern, written, self.file.checked_result(shadow).as_ref())
            .unwrap_or_else(|| self.untyped(shadow, what))
    }

    /// Nothing where there is no type to compare.
    fn match_either(&self, pattern: &TypePattern, written: Option<&Type>, checked: Option<&Shape>) -> Option<Residue> {
        let spellings: Vec<_> = written.map(|ty| &ty.shape).into_iter().chain(checked).collect();
        (*pattern == TypePattern::Any || !spellings.is_empty()).then(|| self.match_type(pattern, &spellings))
    }

    /// TypeScript infers a type that is not written. JavaScript has none.
    fn untyped(&self, shadow: &Shadow, what: &'static str) -> Residue {
        match [".ts", ".tsx", ".mts", ".cts"].iter().any(|ending| self.file.path.ends_with(ending)) {
            true if shadow.is_declared => Unknown::Type(what).into(),
            true => Unknown::Declaration.into(),
            false => Residue::Never,
        }
    }

    pub(super) fn match_parameters(&self, pattern: &MemberPattern, shadow: &Shadow) -> Residue {
        let Some(items) = pattern.parameters.as_ref().filter(|items| items[..] != [Item::Gap]) else {
            return Residue::Always;
        };
        if shadow.kind == Kind::Call && pattern.only_counts_parameters() {
            return values::match_count(items, shadow);
        }
        let has_types = items.iter().filter_map(Item::one).any(|it| it.ty != TypePattern::Any);
        if has_types {
            self.demand_checker();
        }
        let (declared, checked) = (&shadow.member.parameters, self.file.checked_parameters(shadow));
        if is_remote(shadow) && !shadow.is_declared && checked.is_none() {
            return if has_types { self.untyped(shadow, "parameter's type") } else { Residue::Never };
        }
        let checked = checked.unwrap_or_default();
        let count = if shadow.is_declared { declared.len() } else { checked.len() };
        let answer = |pattern: &ParameterPattern, n: usize| {
            let parameter: Option<&Parameter> = declared.get(n);
            let ty = self.match_either(&pattern.ty, parameter.and_then(|it| it.ty.as_ref()), checked.get(n));
            let ty = ty.unwrap_or_else(|| self.untyped(shadow, "parameter's type"));
            let annotations = parameter.map_or(&[][..], |it| &it.annotations);
            if ty.is_never() || self.has_annotations(&pattern.annotations, annotations) { ty } else { Residue::Never }
        };
        let positions: Vec<_> = (0..count).collect();
        if matches_list(items, &positions, |pattern, &n| answer(pattern, n).is_always()) {
            return Residue::Always;
        }
        let may_match = has_types && matches_list(items, &positions, |pattern, &n| !answer(pattern, n).is_never());
        if may_match { Unknown::Type("parameter's type").into() } else { Residue::Never }
    }
}
