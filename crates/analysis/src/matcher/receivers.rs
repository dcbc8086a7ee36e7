//! Matches the declaring type of a member: the class or object that holds a function, or the receiver of a call, read or write.

use weftwork_pointcut::{MemberPattern, TypePattern};

use super::types::names_files;
use super::{Matcher, Residue, Test, Unknown, Value, has_target, is_remote};
use crate::model::{Form, Home, Shadow, TypeName};

impl Matcher<'_> {
    pub(super) fn match_declaring(&self, pattern: &TypePattern, shadow: &Shadow) -> Residue {
        if *pattern == TypePattern::Any {
            return Residue::Always;
        }
        if is_remote(shadow) {
            self.demand_checker();
        }
        let is_owned = || shadow.function.is_some_and(|index| self.is_owned_by(pattern, index));
        if is_owned() { Residue::Always } else { self.match_receiver(pattern, shadow) }
    }

    /// No run-time test goes by files. Under a wildcard name, nearly every call in the project would be in doubt.
    pub(super) fn doubt_glob(&self, pattern: &MemberPattern, shadow: &Shadow) -> Residue {
        let is_glob = matches!(&pattern.declaring, TypePattern::Name(it) if it.segments.is_empty() && it.module.iter().any(names_files));
        let is_untyped = is_remote(shadow) && shadow.declaring.name.is_none() && shadow.owners.is_empty();
        if is_glob && is_untyped && !pattern.name.contains('*') { Unknown::Receiver.into() } else { Residue::Never }
    }

    /// Whether the function is a method of a constructor function or an object that the pattern names.
    pub(super) fn is_owned_by(&self, pattern: &TypePattern, function: usize) -> bool {
        self.file.owner_of(&self.file.facts.functions[function]).is_some_and(|owner| self.matches_name(pattern, &owner))
    }

    fn match_receiver(&self, pattern: &TypePattern, shadow: &Shadow) -> Residue {
        let receiver = &shadow.declaring;
        let is_unnamed = receiver.is_certain && receiver.name.as_ref().is_some_and(|name| name.name.is_empty());
        let each =
            |parts: &'_ [TypePattern]| parts.iter().map(|it| self.match_receiver(it, shadow)).collect::<Vec<_>>();
        match pattern {
            TypePattern::Any => Residue::Always,
            TypePattern::Not(_) if is_unnamed => Residue::Never,
            TypePattern::Not(inner) => self.match_receiver(inner, shadow).negated(),
            TypePattern::And(parts) => Residue::all(each(parts)),
            TypePattern::Or(parts) => Residue::any(each(parts)),
            _ if !shadow.owners.is_empty() => self.match_checked(pattern, &shadow.owners),
            _ => {
                // A function of a module is where its own import leads, and not that of the module.
                let export = shadow.import.clone().map(|home| TypeName::new("", home));
                let by_name = Residue::any(receiver.name.iter().chain(&export).map(|it| self.match_name(pattern, it)));
                let is_on_path = || receiver.path.as_ref().is_some_and(|path| self.match_path(pattern, path));
                if by_name.is_always() || is_on_path() {
                    return Residue::Always;
                }
                self.want_index_if(receiver.is_stopped);
                let is_made = shadow.member.form == Form::Constructor || !is_remote(shadow);
                let is_class = |name| matches!(self.file.declared(name), Ok(Some(it)) if it.form == Form::Class);
                let is_class_itself = || receiver.is_static && receiver.name.iter().any(is_class);
                let may_descend = || {
                    matches!(pattern, TypePattern::Subtypes(_))
                        && receiver.name.iter().any(|name| self.file.extends_unknown_global(name))
                        && !self.file.config.uses_checker
                };
                let is_open = match &by_name {
                    Residue::Never if may_descend() && has_target(shadow) => pattern.may_name_class(),
                    Residue::Never => !is_made && pattern.may_name_class() && !self.is_sure_of(receiver),
                    _ => pattern.may_name_class() && has_target(shadow) && !is_class_itself(),
                };
                if is_open { Residue::test(Test::Type(Value::Target, pattern.clone())) } else { by_name }
            }
        }
    }

    /// A path has no supertypes and no annotations, so only its own name can match.
    fn match_path(&self, pattern: &TypePattern, path: &TypeName) -> bool {
        match pattern {
            TypePattern::Name(_) => self.matches_name(pattern, path),
            TypePattern::Subtypes(inner) => self.match_path(inner, path),
            _ => false,
        }
    }

    fn match_checked(&self, pattern: &TypePattern, alternatives: &[Vec<TypeName>]) -> Residue {
        // A bare glob asks where the member is declared, and not where the variable that holds its object is.
        let is_bare_glob = matches!(pattern, TypePattern::Name(it) if it.segments.is_empty());
        let counts = |name: &&TypeName| {
            !is_bare_glob || name.name.is_empty() || name.home.is_module() || matches!(name.home, Home::Checked { .. })
        };
        let matches = |names: &&Vec<TypeName>| names.iter().filter(counts).any(|name| self.matches_name(pattern, name));
        let matching: Vec<_> = alternatives.iter().filter(matches).collect();
        if matching.is_empty() || matching.len() == alternatives.len() {
            return (!matching.is_empty()).into();
        }
        let is_class = |names: &&Vec<TypeName>| names.first().is_some_and(|name| self.file.is_checked_class(name));
        let rest = if matching.iter().all(is_class) && pattern.may_name_class() {
            Residue::Never
        } else {
            Unknown::Union.into()
        };
        Residue::any([Residue::test(Test::Type(Value::Target, pattern.clone())), rest])
    }
}
