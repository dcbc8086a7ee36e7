//! Where a pointcut looks for annotations.

use crate::{AnnotationPattern, Designator, Holder, Item, Kind, Kinds, MemberPattern, Pointcut, TypePattern};

/// One annotation pattern of a pointcut.
#[derive(Clone, Copy)]
pub struct Reading<'p> {
    pub pattern: &'p AnnotationPattern,
    pub on: On,
    /// Those of the join points at which it looks.
    pub kinds: Kinds,
    /// It asks that the annotation be absent.
    pub is_negated: bool,
    /// Advice is given the annotation's values.
    pub is_bound: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum On {
    /// The function, field, variable or statement of the join point.
    Subject,
    Parameter,
    /// The class, or the function, around the code.
    EnclosingClass,
    EnclosingCode,
    /// Any class, wherever it is declared.
    Type,
}

#[derive(Default)]
struct Walk<'p> {
    found: Vec<Reading<'p>>,
    kinds: Kinds,
    is_negated: bool,
}

impl Pointcut {
    pub fn readings(&self) -> Vec<Reading<'_>> {
        let mut walk = Walk::default();
        walk.pointcut(self);
        walk.found
    }

    /// The annotations that it asks for by their full names.
    pub fn annotation_names(&self) -> Vec<&str> {
        let asked = self.readings().into_iter().filter(|reading| !reading.is_negated);
        let atoms = asked.flat_map(|reading| reading.pattern.name.atoms());
        let names = atoms.filter_map(|atom| match atom {
            TypePattern::Name(name) => name.segments.last()?.one().map(String::as_str),
            _ => None,
        });
        names.filter(|name| !name.contains('*')).collect()
    }
}

impl TypePattern {
    pub fn readings(&self) -> Vec<Reading<'_>> {
        let mut walk = Walk::default();
        walk.ty(self, On::Type);
        walk.found
    }
}

impl<'p> Walk<'p> {
    fn negating(&mut self, visit: impl FnOnce(&mut Self)) {
        self.is_negated ^= true;
        visit(self);
        self.is_negated ^= true;
    }

    fn pointcut(&mut self, pointcut: &'p Pointcut) {
        let outer = self.kinds;
        self.kinds = pointcut.kinds().unwrap_or(outer);
        match pointcut {
            Pointcut::And(parts) | Pointcut::Or(parts) => parts.iter().for_each(|part| self.pointcut(part)),
            Pointcut::Not(inner) => self.negating(|it| it.pointcut(inner)),
            Pointcut::Primitive(designator, _) => self.designator(designator),
        }
        self.kinds = outer;
    }

    fn designator(&mut self, designator: &'p Designator) {
        match designator {
            Designator::Member(kind, pattern) => {
                let declaring = if *kind == Kind::Execution { On::EnclosingClass } else { On::Type };
                self.member(pattern, [On::Subject, On::Parameter, declaring]);
            }
            Designator::WithinCode(pattern) => {
                self.member(pattern, [On::EnclosingCode, On::EnclosingCode, On::EnclosingClass])
            }
            Designator::StaticInitialization(pattern) | Designator::Within(pattern) => {
                self.ty(pattern, On::EnclosingClass)
            }
            Designator::Statement(patterns) => patterns.iter().for_each(|it| self.add(it, On::Subject, false)),
            Designator::Handler(pattern) => self.ty(pattern, On::Type),
            Designator::This(operand) | Designator::Target(operand) => self.ty(&operand.pattern, On::Type),
            Designator::Args(items) => items.iter().filter_map(Item::one).for_each(|it| self.ty(&it.pattern, On::Type)),
            Designator::AnnotatedArgs(items) => {
                for operand in items.iter().filter_map(Item::one) {
                    self.add(&operand.pattern, On::Type, !operand.variables.is_empty());
                }
            }
            Designator::Annotated(holder, operand) => {
                let on = match holder {
                    Holder::Subject => On::Subject,
                    Holder::EnclosingClass => On::EnclosingClass,
                    Holder::EnclosingCode => On::EnclosingCode,
                    Holder::This | Holder::Target => On::Type,
                };
                self.add(&operand.pattern, on, !operand.variables.is_empty());
            }
            Designator::Cflow { entry, .. } => self.pointcut(entry),
            Designator::AnyExecution
            | Designator::Line(..)
            | Designator::AdviceExecution
            | Designator::If { .. }
            | Designator::Named(..) => {}
        }
    }

    fn member(&mut self, pattern: &'p MemberPattern, [own, of_parameters, declaring]: [On; 3]) {
        pattern.annotations.iter().for_each(|annotation| self.add(annotation, own, false));
        self.ty(&pattern.declaring, declaring);
        [&pattern.ty].into_iter().chain(&pattern.throws).for_each(|ty| self.ty(ty, On::Type));
        for parameter in pattern.parameters.iter().flatten().filter_map(Item::one) {
            parameter.annotations.iter().for_each(|annotation| self.add(annotation, of_parameters, false));
            self.ty(&parameter.ty, On::Type);
        }
    }

    fn ty(&mut self, pattern: &'p TypePattern, on: On) {
        match pattern {
            TypePattern::Any => {}
            TypePattern::Name(name) => name.arguments.iter().flatten().for_each(|it| self.ty(it, On::Type)),
            TypePattern::Subtypes(inner) | TypePattern::Array(inner) => self.ty(inner, On::Type),
            TypePattern::Not(inner) => self.negating(|it| it.ty(inner, on)),
            TypePattern::And(parts) | TypePattern::Or(parts) | TypePattern::Union(parts) => {
                parts.iter().for_each(|part| self.ty(part, on))
            }
            TypePattern::Annotated(annotations, inner) => {
                annotations.iter().for_each(|annotation| self.add(annotation, on, false));
                self.ty(inner, on);
            }
        }
    }

    fn add(&mut self, pattern: &'p AnnotationPattern, on: On, is_bound: bool) {
        let is_negated = self.is_negated != pattern.negated;
        self.found.push(Reading { pattern, on, kinds: self.kinds, is_negated, is_bound });
    }
}
