//! Matches `this`, `target` and `args`, which are about values. What the source settles costs nothing at run time.

use weftwork_facts::This;
use weftwork_pointcut::{AnnotationPattern, Item, Kind, Operand, TypePattern};

use super::trace::is_followable;
use super::{Match, Matcher, Residue, Test, Value};
use crate::model::{Home, Receiver, Shadow, Shape, TypeName};

const SCALARS: [&str; 5] = ["string", "number", "boolean", "bigint", "symbol"];

impl Matcher<'_> {
    pub(super) fn match_this(&self, operand: &Operand<TypePattern>, shadow: &Shadow) -> Match {
        self.match_object(operand, Value::This, self.own_instance(shadow))
    }

    pub(super) fn match_target(&self, operand: &Operand<TypePattern>, shadow: &Shadow) -> Match {
        let known = match &shadow.declaring {
            _ if shadow.kind == Kind::Execution => self.own_instance(shadow),
            Receiver { name, is_certain: true, is_static: false, .. } if shadow.owners.len() < 2 => name.clone(),
            _ => None,
        };
        // The index may show that the written type is a subtype, which a plain object would not show at run time.
        let may_be_hidden = shadow.declaring.is_stopped || known.as_ref().is_some_and(|it| is_followable(&it.home));
        let found = self.match_object(operand, Value::Target, known);
        self.want_index_if(may_be_hidden && operand.pattern != TypePattern::Any && !found.residue.is_always());
        found
    }

    fn own_instance(&self, shadow: &Shadow) -> Option<TypeName> {
        shadow.context.class.filter(|_| shadow.context.this == This::Instance).map(|class| self.file.class_name(class))
    }

    fn match_object(&self, operand: &Operand<TypePattern>, value: Value, known: Option<TypeName>) -> Match {
        let residue = self.test_value(&operand.pattern, &value, known.as_ref());
        let may_be_absent = known.is_none() && !matches!(&residue, Residue::Test(_));
        let exists = if may_be_absent { Residue::test(Test::IsInstance(value.clone())) } else { Residue::Always };
        Match::binding(Residue::all([exists, residue]), operand, || value.clone())
    }

    pub(super) fn match_argument(&self, operand: &Operand<TypePattern>, value: Value, shadow: &Shadow) -> Match {
        let written = match (shadow.kind, &value) {
            (Kind::Execution, Value::Argument(n)) => shadow
                .member
                .parameters
                .get(*n)
                .filter(|parameter| !parameter.is_rest)
                .and_then(|parameter| parameter.ty.as_ref()),
            _ => None,
        };
        // Only a mismatch is taken on trust: an optional argument may be missing, and advice relies on what is bound.
        let is_other = |scalar: &str, atom: &TypePattern| {
            atom.as_word().is_some_and(|word| word != scalar && (SCALARS.contains(&word) || self.may_be_class(word)))
        };
        let contradicts = matches!(
            written.map(|ty| &ty.shape),
            Some(Shape::Named(ty, _)) if SCALARS.contains(&ty.name.as_str()) && is_other(&ty.name, &operand.pattern)
        );
        let residue = if contradicts { Residue::Never } else { self.test_value(&operand.pattern, &value, None) };
        Match::binding(residue, operand, || value.clone())
    }

    fn may_be_class(&self, word: &str) -> bool {
        word.starts_with(char::is_uppercase)
            && !word.contains('*')
            && word != "Object"
            && !SCALARS.contains(&word.to_lowercase().as_str())
    }

    /// `known` is a type that the value is sure to have.
    pub fn test_value(&self, pattern: &TypePattern, value: &Value, known: Option<&TypeName>) -> Residue {
        let each =
            |parts: &[TypePattern]| parts.iter().map(|part| self.test_value(part, value, known)).collect::<Vec<_>>();
        match pattern {
            TypePattern::Any => Residue::Always,
            TypePattern::Not(inner) => self.test_value(inner, value, known).negated(),
            TypePattern::And(parts) => Residue::all(each(parts)),
            TypePattern::Or(parts) | TypePattern::Union(parts) => Residue::any(each(parts)),
            _ if matches!(pattern.as_word(), Some("any" | "unknown" | "Object")) => Residue::Always,
            _ if known.is_some_and(|name| self.is_subtype(pattern, name)) => Residue::Always,
            _ if known.is_some_and(|name| matches!(name.home, Home::File { id: Some(_), .. }))
                && pattern.as_word().is_some_and(|word| SCALARS.contains(&word)) =>
            {
                Residue::Never
            }
            _ => Residue::test(Test::Type(value.clone(), pattern.clone())),
        }
    }

    /// Whether every instance of `name` passes the run-time test for the pattern, as far as is known.
    pub fn is_subtype(&self, pattern: &TypePattern, name: &TypeName) -> bool {
        let pattern = if let TypePattern::Subtypes(inner) = pattern { inner } else { pattern };
        matches!(
            self.file.find_in_lineage(name, |ancestor, _| self.matches_name(pattern, ancestor).then_some(())),
            Ok(Some(()))
        )
    }
}

pub fn match_marked(operand: &Operand<AnnotationPattern>, value: Value) -> Match {
    if operand.pattern.name == TypePattern::Any && operand.variables.is_empty() {
        return true.into();
    }
    let mark = Value::Mark(Box::new(value), format!("@{}", operand.pattern));
    Match::binding(Residue::test(Test::Exists(mark.clone())), operand, || mark.clone())
}

pub fn match_count<T>(items: &[Item<T>], shadow: &Shadow) -> Residue {
    let count = items.iter().filter_map(Item::one).count();
    let or_more = count < items.len();
    match shadow.argument_count {
        Some(actual) => (actual == count || (or_more && actual > count)).into(),
        None if count == 0 && or_more => Residue::Always,
        None => Residue::test(Test::ArgumentCount { count, or_more }),
    }
}

/// The parser allows one `..`, so each operand is counted from the start or from the end.
pub fn match_arguments<T>(items: &[Item<T>], shadow: &Shadow, matches: impl Fn(&T, Value) -> Match) -> Match {
    let gap = items.iter().position(|item| item.one().is_none()).unwrap_or(items.len());
    let value = |n: usize| if n < gap { Value::Argument(n) } else { Value::ArgumentFromEnd(items.len() - n) };
    let each = items.iter().enumerate().filter_map(|(n, item)| Some(matches(item.one()?, value(n))));
    Match::all([match_count(items, shadow).into()].into_iter().chain(each))
}
