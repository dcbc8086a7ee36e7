//! Reports guards that inheritance loses: by an override, by an implementation, or by a method that is inherited.

use weftwork_analysis::{Annotation, Declared, Form, Member, Origin};
use weftwork_config::names::{Home, TypeName};
use weftwork_diagnostics::{Code, Diagnostic, Location};
use weftwork_facts::FunctionForm;
use weftwork_pointcut::Modifier;
use weftwork_text::literal::{Literal, join};

use crate::linter::Linter;

/// How many names a message lists.
const SHOWN: usize = 3;

/// The supertypes that are known, nearest first, and the name of the first that is not.
#[derive(Default)]
struct Ancestry<'f> {
    known: Vec<&'f Declared>,
    unknown: Option<String>,
}

/// A guard of a supertype that is meant for a member.
struct GuardAbove<'f> {
    ancestor: &'f Declared,
    /// The member of the same name there.
    overridden: Option<&'f Member>,
    guard: &'f Annotation,
    is_on_parameter: bool,
}

impl Linter<'_> {
    pub(crate) fn check_heritage(&self) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for class in self.classes_at_risk() {
            let own = &self.file.classes[class];
            let near = self.ancestry(&own.supertypes).known;
            let mut distant = self.relatives(own);
            distant.retain(|&it| !near.iter().chain([&own]).any(|&known| std::ptr::eq(known, it)));
            found.extend(self.check_overrides(class, &near, true));
            found.extend(self.check_overrides(class, &distant, false));
            found.extend(self.check_implemented_by_base(class, &near));
            found.extend(self.check_inherited(class));
        }
        found
    }

    /// The guards of interfaces that only repeat what their implementations have.
    pub(crate) fn repeated_guards(&self) -> Vec<Origin> {
        let mut found = Vec::new();
        for (index, function) in self.file.facts.functions.iter().enumerate().filter(|(_, it)| it.body.is_some()) {
            let (Some(class), own) = (function.member_of, &self.file.functions[index]) else { continue };
            let ancestors = self.ancestry(&self.file.classes[class].supertypes).known;
            let declared = ancestors.iter().flat_map(|it| &it.members).filter(|it| it.is_abstract && is_same(it, own));
            let repeated = declared.flat_map(|it| &it.annotations).filter(|it| self.is_guarded(index, &it.name.name));
            found.extend(repeated.filter_map(|annotation| annotation.origin));
        }
        found
    }

    fn ancestry<'f>(&'f self, supertypes: &'f [TypeName]) -> Ancestry<'f> {
        let (mut ancestry, mut names) = (Ancestry::default(), Vec::from_iter(supertypes));
        let mut next = 0;
        while let Some(&name) = names.get(next) {
            next += 1;
            match self.file.declared(name).ok().flatten().or_else(|| self.file.input.bases?.find(&name.home)) {
                Some(declared) => {
                    ancestry.known.push(declared);
                    let further: Vec<_> = declared.supertypes.iter().filter(|it| !names.contains(it)).collect();
                    names.extend(further);
                }
                None if matches!(&name.home, Home::Import { module, .. } if module.starts_with("node:")) => {}
                None if name.home == Home::Global => {}
                None => drop(ancestry.unknown.get_or_insert_with(|| name.written.join("."))),
            }
        }
        ancestry
    }

    /// All that it takes members from: its supertypes, its kin, and theirs.
    fn relatives<'f>(&'f self, class: &'f Declared) -> Vec<&'f Declared> {
        let (mut found, mut next) = (vec![class], 0);
        while let Some(&declared) = found.get(next) {
            next += 1;
            for name in declared.supertypes.iter().chain(&declared.kin) {
                let mut indexes = [self.file.input.index, self.file.input.bases].into_iter().flatten();
                let indexed = || indexes.find_map(|index| index.find_with_aliases(&name.home));
                let relative = self.file.declared(name).ok().flatten().or_else(indexed);
                found.extend(relative.filter(|&it| !found.iter().any(|&known| std::ptr::eq(known, it))));
            }
        }
        found
    }

    /// `are_supertypes` says that `inherited` can pass their guards down.
    fn check_overrides(&self, class: usize, ancestors: &[&Declared], are_supertypes: bool) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        if ancestors.is_empty() {
            return found;
        }
        let owner = &self.file.classes[class].name;
        for (index, function) in self.file.facts.functions.iter().enumerate() {
            let (own, is_member) = (&self.file.functions[index], function.member_of == Some(class));
            if !(is_member || self.is_assigned_method(function, class))
                || function.body.is_none()
                || function.form == FunctionForm::Constructor
            {
                continue;
            }
            let (mut seen, above) = (Vec::new(), self.guards_above(own, ancestors));
            for &GuardAbove { ancestor, overridden, guard, is_on_parameter } in &above {
                let name = &guard.name.name;
                let is_akin = |it: &Annotation| self.are_akin(&it.name.name, name);
                let of_class = self.file.classes[class].annotations.iter().filter(|_| is_member);
                let of_parameters = own.parameters.iter().flat_map(|it| &it.annotations);
                let has_own = own.annotations.iter().chain(of_parameters).chain(of_class).any(is_akin);
                if has_own || seen.contains(&name) || self.readings_of(guard, &self.file.config.advice).is_empty() {
                    continue;
                }
                let can_inherit = are_supertypes && is_member && !is_on_parameter;
                let is_inherited = can_inherit && self.file.config.declaration(name).is_some_and(|it| it.inherited);
                // Of two that have nothing to do with each other, only the first is passed down.
                let is_displaced = above.iter().find(|it| it.guard.name == guard.name).is_some_and(|first| {
                    first.guard.arguments != guard.arguments
                        && !self.descends(first.ancestor, ancestor)
                        && !self.descends(ancestor, first.ancestor)
                });
                let holds = if is_inherited { !is_displaced } else { self.is_guarded(index, name) };
                if holds {
                    continue;
                }
                seen.push(name);
                // A guard on what has no code can only be meant for the code that implements it.
                let is_abstract = overridden.is_some_and(|it| it.is_abstract) && !is_declaration_file(&ancestor.file);
                let source = overridden.map_or(ancestor.name.clone(), |it| format!("{}.{}", ancestor.name, it.name));
                let cause = format!("{owner}.{} does not get the @{name} of {source}.", own.name);
                let remedy = match (is_on_parameter, can_inherit) {
                    (true, _) => format!("Put @{name} on its parameter too."),
                    _ if is_inherited => {
                        format!("It inherits another one first. Put the @{name} that it is to have on it.")
                    }
                    (_, false) => format!("Put @{name} on it too."),
                    _ => format!(
                        "Put @{name} on it too, or give \"{name}\" \"inherited\": true under \"annotations\" in the config."
                    ),
                };
                let warning = self.warning(Code::GuardNotInherited, function.at, cause, remedy);
                let related = warning.related_to(&Location::of_file(&ancestor.file), &source);
                found.push(related.error_if_guard(is_abstract && are_supertypes));
            }
        }
        found
    }

    fn descends(&self, declared: &Declared, from: &Declared) -> bool {
        std::ptr::eq(declared, from)
            || self.ancestry(&declared.supertypes).known.iter().any(|&it| std::ptr::eq(it, from))
    }

    /// `class A extends Base implements Guarded`, where the method is that of `Base`, which knows nothing of the guard.
    fn check_implemented_by_base(&self, class: usize, ancestors: &[&Declared]) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        let declared = &self.file.classes[class];
        let has_code = |member: &&Member| !member.is_abstract && member.form == Form::Function;
        let mut nearer = Vec::from_iter(declared.members.iter().filter(|it| !it.is_abstract));
        let extended = declared.supertypes.get(..1).filter(|_| self.file.facts.classes[class].extends.is_some());
        for base in self.ancestry(extended.unwrap_or_default()).known {
            for member in base.members.iter().filter(has_code) {
                if nearer.iter().any(|other| is_same(other, member)) {
                    continue;
                }
                nearer.push(member);
                for GuardAbove { ancestor, overridden, guard, .. } in self.guards_above(member, ancestors) {
                    let name = &guard.name.name;
                    let of_parameters = member.parameters.iter().flat_map(|it| &it.annotations);
                    let mut own = member.annotations.iter().chain(of_parameters).chain(&base.annotations);
                    if overridden.is_some_and(|it| it.is_abstract)
                        && !self.descends(base, ancestor)
                        && !own.any(|it| self.are_akin(&it.name.name, name))
                    {
                        let (owner, method) = (&declared.name, &member.name);
                        let cause = format!(
                            "{owner} inherits {}.{method}, which does not get the @{name} of {}.",
                            base.name, ancestor.name
                        );
                        let remedy = format!("Put @{name} on that method, or override it here with one that has it.");
                        let warning =
                            self.warning(Code::GuardNotInherited, self.file.class_offset(class), cause, remedy);
                        found.push(warning.error_if_guard(true));
                    }
                }
            }
        }
        found
    }

    fn guards_above<'f>(&self, own: &Member, ancestors: &[&'f Declared]) -> Vec<GuardAbove<'f>> {
        let mut found = Vec::new();
        for &ancestor in ancestors {
            let mut same = ancestor.members.iter().filter(|member| is_same(member, own)).peekable();
            let first = same.peek().copied();
            for member in same {
                let of_parameters = member.parameters.iter().flat_map(|parameter| &parameter.annotations);
                let all = member.annotations.iter().map(|it| (it, false)).chain(of_parameters.map(|it| (it, true)));
                let guards =
                    all.filter(|(annotation, _)| self.is_guard(annotation) && !self.is_switched_off(annotation));
                found.extend(guards.map(|(guard, is_on_parameter)| GuardAbove {
                    ancestor,
                    overridden: Some(member),
                    guard,
                    is_on_parameter,
                }));
            }
            let is_replaced =
                |guard: &Annotation| first.is_some_and(|it| it.annotations.iter().any(|own| own.name == guard.name));
            let of_class = ancestor.annotations.iter().filter(|it| self.is_method_guard(it) && !is_replaced(it));
            let of_class = of_class.filter(|_| own.has(Modifier::Public) && !own.is_accessor());
            found.extend(of_class.map(|guard| GuardAbove {
                ancestor,
                overridden: first,
                guard,
                is_on_parameter: false,
            }));
        }
        found
    }

    fn is_switched_off(&self, annotation: &Annotation) -> bool {
        let off = ("enabled".to_string(), Literal::Bool(false));
        annotation.values(self.file.config).is_some_and(|values| values.contains(&off))
    }

    fn check_inherited(&self, class: usize) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        let (facts, declared) = (&self.file.facts.classes[class], &self.file.classes[class]);
        let Some(base) = facts.extends.as_ref().filter(|_| !self.class_guards(class).is_empty()) else { return found };
        let ancestry = match self.file.reference_name(base, &facts.context) {
            Some(_) => self.ancestry(&declared.supertypes[..1]),
            None => Ancestry { known: Vec::new(), unknown: Some("its base class".into()) },
        };
        for guard in self.class_guards(class) {
            let name = &guard.name.name;
            let (mut nearer, mut open) = (Vec::from_iter(&declared.members), Vec::new());
            for ancestor in &ancestry.known {
                let is_guarded = ancestor.annotations.iter().any(|it| self.are_akin(&it.name.name, name));
                let has_code = |member: &&Member| !member.is_abstract || is_declaration_file(&ancestor.file);
                for member in ancestor.members.iter().filter(|it| it.form == Form::Function).filter(has_code) {
                    let is_hidden = nearer.iter().any(|other| is_same(other, member));
                    if !is_guarded && !is_hidden && self.would_guard(guard, class, member) {
                        open.push(format!("{}.{}", ancestor.name, member.name));
                    }
                    nearer.push(member);
                }
            }
            let any_method = Member { name: "method".into(), ..Member::default() };
            let what = match &ancestry.unknown {
                _ if open.len() > SHOWN => format!("{} and {} more", join(&open[..SHOWN], ", "), open.len() - SHOWN),
                _ if !open.is_empty() => join(open, ", "),
                Some(base) if self.would_guard(guard, class, &any_method) => format!("any methods of {base}"),
                _ => continue,
            };
            let cause = format!("The @{name} of {} does not hold for what it inherits: {what}.", declared.name);
            let remedy = format!(
                "Put @{name} on the base class too. If those are to stay open, move it from this class to its methods."
            );
            found.push(self.warning(Code::GuardNotInherited, self.file.class_offset(class), cause, remedy));
        }
        found
    }
}

fn is_same(first: &Member, second: &Member) -> bool {
    first.name == second.name
        && [Modifier::Static, Modifier::Get, Modifier::Set].iter().all(|&it| first.has(it) == second.has(it))
        && !first.name.starts_with('#')
}

/// Its members have code, though it shows none.
fn is_declaration_file(path: &str) -> bool {
    [".d.ts", ".d.mts", ".d.cts"].iter().any(|ending| path.ends_with(ending))
}
