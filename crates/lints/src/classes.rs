//! Reports the members of a class that the advice of an annotation would pass over.

use weftwork_analysis::{Annotation, Form, Member};
use weftwork_diagnostics::{Code, Diagnostic};
use weftwork_facts::{Field, Modifier};
use weftwork_pointcut::Kind;

use crate::linter::Linter;

impl Linter<'_> {
    pub(crate) fn check_classes(&self) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for class in self.classes_at_risk() {
            for guard in self.class_guards(class) {
                found.extend(self.unguarded_functions(class, guard));
                found.extend(self.unguarded_fields(class, guard));
            }
        }
        for (class, _) in self.analysis.classes.iter().enumerate().filter(|(_, marks)| marks.is_some()) {
            let members = self.file.classes[class].members.iter();
            let shared = members.filter(|member| !member.annotations.is_empty() && !member.has(Modifier::Private));
            found.extend(shared.flat_map(|member| self.shared_member(class, member)));
        }
        found
    }

    fn unguarded_functions(&self, class: usize, guard: &Annotation) -> Vec<Diagnostic> {
        let name = &guard.name.name;
        let mut found = Vec::new();
        for (index, function) in self.file.facts.functions.iter().enumerate() {
            let member = &self.file.functions[index];
            let what = match function.member_of == Some(class) {
                true if member.is_accessor() && function.body.is_some() => "is an accessor",
                false if self.is_assigned_method(function, class) => "is assigned to the instance",
                _ => continue,
            };
            if !self.is_guarded(index, name) && self.would_guard(guard, class, member) {
                let cause = self.passes_over(class, name, member, what);
                let remedy = format!("Give it an @{name} of its own, or make it a method.");
                found.push(self.warning(Code::UnguardedMember, function.at, cause, remedy));
            }
        }
        found
    }

    fn unguarded_fields(&self, class: usize, guard: &Annotation) -> Vec<Diagnostic> {
        let name = &guard.name.name;
        let mut found = Vec::new();
        for (field, member) in self.file.facts.classes[class].fields.iter().zip(&self.file.classes[class].members) {
            if self.may_hide_function(field)
                && self.would_guard(guard, class, member)
                && !self.functions_in(field).any(|index| self.is_guarded(index, name))
            {
                let cause = self.passes_over(class, name, member, "may hold a function");
                let remedy =
                    format!("Make it a method or private, or put /** @{name} */ directly before the function in it.");
                found.push(self.warning(Code::UnguardedMember, field.at, cause, remedy));
            }
        }
        found
    }

    fn passes_over(&self, class: usize, guard: &str, member: &Member, what: &str) -> String {
        let owner = &self.file.classes[class].name;
        format!("The @{guard} of {owner} does not hold for \"{}\", which {what}.", member.name)
    }

    /// `remove = wrap(() => {})`, `remove = this.drop.bind(this)` or `remove = handler`
    fn may_hide_function(&self, field: &Field) -> bool {
        let facts = self.file.facts;
        let Some(value) = field.made_from.as_ref().filter(|_| !self.file.is_function_name(field.at)) else {
            return false;
        };
        let may_be_function = |name: &String| {
            name.starts_with(char::is_lowercase)
                && (facts.imports.iter().any(|(local, _)| local == name)
                    || facts.functions.iter().any(|function| function.key.name() == Some(name)))
        };
        value.binds || self.functions_in(field).next().is_some() || value.names.iter().any(may_be_function)
    }

    fn functions_in(&self, field: &Field) -> impl Iterator<Item = usize> {
        let functions = &self.file.facts.functions;
        (0..functions.len()).filter(|&index| field.span.encloses(functions[index].span))
    }

    /// Advice that goes by the file alone would miss what other files do with a member.
    fn shared_member(&self, class: usize, member: &Member) -> Vec<Diagnostic> {
        let config = self.file.config;
        let mut found = Vec::new();
        for advice in config.advice.iter().filter(|advice| advice.is_local) {
            let (verb, noun) = match member.form {
                Form::Value if advice.kinds.has(Kind::Set) => ("write", "field"),
                Form::Value if advice.kinds.has(Kind::Get) => ("read", "field"),
                Form::Function if advice.kinds.has(Kind::Call) => ("call", "method"),
                _ => continue,
            };
            let wanted = advice.pointcut.annotation_names();
            let own = member.annotations.iter().filter(|it| config.watching(&it.name).is_some());
            for name in own.flat_map(|it| config.lineage(&it.name.name)).filter(|name| wanted.contains(name)) {
                let cause = format!("Other files can {verb} {}, so its @{name} needs the project index.", member.name);
                let remedy = format!("Run `weftwork compile` before the build, or make the {noun} private.");
                found.push(self.error(Code::MissingIndex, self.file.class_offset(class), cause, remedy));
            }
        }
        found
    }
}
