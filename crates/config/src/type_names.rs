//! The names of types that the config spells out. Only a look at the whole project shows whether they exist.

use schemars::JsonSchema;
use serde::Serialize;
use weftwork_diagnostics::Location;
use weftwork_pointcut::{Designator, Item, Kind, MemberPattern, PRIMITIVES, Pointcut, TypePattern};

use crate::config::{Config, Subject};
use crate::names::is_built_in;

#[derive(Clone, PartialEq, Serialize, JsonSchema)]
pub struct NamedType {
    name: String,
    /// That of the pointcut.
    location: Location,
    role: TypeRole,
    /// The position of the advice that has it.
    advice: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
enum TypeRole {
    /// It holds code, and has no `+`.
    Holder,
    /// Its methods are called.
    Callee,
    /// Its properties are read or written.
    Record,
    /// A value is tested for it at run time.
    Value,
    Other,
}

struct Finder<'c> {
    found: Vec<NamedType>,
    place: &'c Location,
    advice: Option<usize>,
}

impl Config {
    pub(crate) fn named_types(&self) -> Vec<NamedType> {
        let mut it = Finder { found: Vec::new(), place: &Location::default(), advice: None };
        for advice in self.advice.iter().filter(|advice| !advice.is_optional) {
            (it.place, it.advice) = (&advice.place, Some(advice.id));
            it.pointcut(&advice.pointcut, true);
            advice.filter.iter().for_each(|filter| it.pattern(filter, TypeRole::Value));
        }
        for finding in self.findings.iter().filter(|finding| !finding.is_built_in) {
            (it.place, it.advice) = (&finding.place, None);
            it.pointcut(&finding.pointcut, false);
        }
        for rule in &self.annotate {
            (it.place, it.advice) = (&rule.place, None);
            if let Subject::Members(pointcut) = &rule.subject {
                it.pointcut(pointcut, true);
            }
        }
        for rule in &self.introduce {
            (it.place, it.advice) = (&rule.place, None);
            it.pattern(&rule.classes, TypeRole::Other);
        }
        it.found
    }
}

impl Finder<'_> {
    /// `is_needed` says that nothing matches without it. A wrong name of a class then shows as "matches nothing".
    fn pointcut(&mut self, pointcut: &Pointcut, is_needed: bool) {
        let designator = match pointcut {
            Pointcut::And(parts) => return parts.iter().for_each(|part| self.pointcut(part, is_needed)),
            Pointcut::Or(parts) => return parts.iter().for_each(|part| self.pointcut(part, false)),
            Pointcut::Not(inner) => return self.pointcut(inner, false),
            Pointcut::Primitive(designator, _) => &**designator,
        };
        let mut holder = |pattern: &TypePattern| {
            if !is_needed || pattern.as_word().is_none() {
                self.pattern(pattern, TypeRole::Holder);
            }
        };
        match designator {
            Designator::Member(Kind::Execution, pattern) | Designator::WithinCode(pattern) => {
                holder(&pattern.declaring);
                self.signature(pattern);
            }
            Designator::Within(pattern) | Designator::StaticInitialization(pattern) => holder(pattern),
            Designator::Member(kind, pattern) => {
                self.pattern(&pattern.declaring, if *kind == Kind::Call { TypeRole::Callee } else { TypeRole::Record });
                self.signature(pattern);
            }
            Designator::Handler(pattern) => self.pattern(pattern, TypeRole::Value),
            Designator::This(operand) | Designator::Target(operand) => self.pattern(&operand.pattern, TypeRole::Value),
            Designator::Args(items) => {
                items.iter().filter_map(Item::one).for_each(|it| self.pattern(&it.pattern, TypeRole::Value))
            }
            Designator::Cflow { entry, .. } => self.pointcut(entry, false),
            _ => {}
        }
    }

    fn signature(&mut self, pattern: &MemberPattern) {
        let parameters = pattern.parameters.iter().flatten().filter_map(Item::one).map(|it| &it.ty);
        parameters.chain([&pattern.ty]).chain(&pattern.throws).for_each(|ty| self.pattern(ty, TypeRole::Other));
    }

    fn pattern(&mut self, pattern: &TypePattern, role: TypeRole) {
        for atom in pattern.atoms() {
            match atom {
                TypePattern::Subtypes(inner) => {
                    self.pattern(inner, if role == TypeRole::Holder { TypeRole::Other } else { role })
                }
                TypePattern::Annotated(_, inner) => self.pattern(inner, role),
                // A module before the name says that it is another's.
                TypePattern::Name(name) if name.module.is_none() => {
                    name.arguments.iter().flatten().for_each(|argument| self.pattern(argument, TypeRole::Other));
                    let Some(word) = name.segments.last().and_then(Item::one) else { continue };
                    let named =
                        NamedType { name: word.clone(), location: self.place.clone(), role, advice: self.advice };
                    let is_known = is_built_in(word) || PRIMITIVES.contains(&word.as_str()) || word == "Object";
                    if !is_known && !word.contains('*') && !self.found.contains(&named) {
                        self.found.push(named);
                    }
                }
                _ => {}
            }
        }
    }
}
