//! What is left of a pointcut once the build has decided all that it can.

use weftwork_pointcut::{Operand, TypePattern, ValuePattern};

use super::Unknown;
use crate::model::Annotation;

#[derive(Debug, Clone, PartialEq)]
pub enum Residue {
    Always,
    Never,
    Not(Box<Residue>),
    And(Vec<Residue>),
    Or(Vec<Residue>),
    Test(Box<Test>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Test {
    Type(Value, TypePattern),
    /// The value is an object or a primitive, and not a class.
    IsInstance(Value),
    /// The value is not `undefined`.
    Exists(Value),
    /// The computed key matches this name pattern.
    Name(String),
    ArgumentCount {
        count: usize,
        or_more: bool,
    },
    AnnotationValue(Annotation, ValuePattern),
    InFlow(String),
    InAdvice,
    If {
        export: String,
        module: usize,
    },
    /// No test at all. A lint reports it, and only what is sure is woven.
    Unknown(Unknown),
}

/// Something that a join point has at run time.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    This,
    Target,
    Argument(usize),
    /// 1 is the last.
    ArgumentFromEnd(usize),
    /// The annotation's values.
    Annotation(Annotation),
    /// The values of the annotation that the value's class was marked with under this key.
    Mark(Box<Value>, String),
    /// What the nearest entry of the flow bound.
    Flow(String, usize),
    Either(Box<Residue>, Box<Value>, Box<Value>),
}

#[derive(Debug)]
pub struct Match {
    pub residue: Residue,
    pub bindings: Vec<(String, Value)>,
}

impl Residue {
    pub fn test(test: Test) -> Self {
        Residue::Test(Box::new(test))
    }

    pub fn is_always(&self) -> bool {
        *self == Residue::Always
    }

    pub fn is_never(&self) -> bool {
        *self == Residue::Never
    }

    pub fn negated(self) -> Residue {
        match self {
            Residue::Always => Residue::Never,
            Residue::Never => Residue::Always,
            Residue::Not(inner) => *inner,
            other => Residue::Not(Box::new(other)),
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Residue>) -> Residue {
        Self::combine(parts, Residue::Never, Residue::And)
    }

    pub fn any(parts: impl IntoIterator<Item = Residue>) -> Residue {
        Self::combine(parts, Residue::Always, Residue::Or)
    }

    /// Takes no more of `parts` once one is `decisive`.
    fn combine(
        parts: impl IntoIterator<Item = Residue>,
        decisive: Residue,
        join: fn(Vec<Residue>) -> Residue,
    ) -> Residue {
        let mut open = Vec::new();
        for part in parts {
            if part == decisive {
                return decisive;
            }
            if !part.is_always() && !part.is_never() && !open.contains(&part) {
                open.push(part);
            }
        }
        match open.len() {
            0 => decisive.negated(),
            1 => open.remove(0),
            _ => join(open),
        }
    }

    /// All that it tests.
    pub fn tests(&self) -> Vec<&Test> {
        match self {
            Residue::Not(inner) => inner.tests(),
            Residue::And(parts) | Residue::Or(parts) => parts.iter().flat_map(Residue::tests).collect(),
            Residue::Test(test) => vec![test],
            Residue::Always | Residue::Never => Vec::new(),
        }
    }

    /// Whether it calls a function of the user's, which needs the join point and must run only once.
    pub fn calls_out(&self) -> bool {
        self.tests().iter().any(|test| matches!(test, Test::If { .. }))
    }
}

impl From<bool> for Residue {
    fn from(matches: bool) -> Self {
        if matches { Residue::Always } else { Residue::Never }
    }
}

impl<T: Into<Residue>> From<T> for Match {
    fn from(residue: T) -> Self {
        Match { residue: residue.into(), bindings: Vec::new() }
    }
}

impl Match {
    pub fn binding<P>(residue: Residue, operand: &Operand<P>, value: impl Fn() -> Value) -> Match {
        let variables = operand.variables.iter().filter(|_| !residue.is_never());
        Match { bindings: variables.map(|name| (name.clone(), value())).collect(), residue }
    }

    pub fn all(parts: impl Iterator<Item = Match>) -> Match {
        let mut bindings = Vec::new();
        let residue = Residue::all(parts.map(|part| {
            bindings.extend(part.bindings);
            part.residue
        }));
        Match { residue, bindings }
    }

    /// The first alternative that matches gives the bindings.
    pub fn any(parts: impl Iterator<Item = Match>) -> Match {
        let mut open = Vec::new();
        let residue = Residue::any(parts.filter(|part| !part.residue.is_never()).map(|part| {
            open.push((part.residue.clone(), part.bindings));
            open[open.len() - 1].0.clone()
        }));
        let mut bindings = open.pop().map(|(_, bindings)| bindings).unwrap_or_default();
        for (condition, earlier) in open.into_iter().rev() {
            for (name, value) in &mut bindings {
                if let Some((_, preferred)) =
                    earlier.iter().find(|(other, preferred)| other == name && preferred != value)
                {
                    *value = Value::Either(
                        Box::new(condition.clone()),
                        Box::new(preferred.clone()),
                        Box::new(value.clone()),
                    );
                }
            }
        }
        Match { residue, bindings }
    }

    pub fn value_of(&self, variable: &str) -> Option<&Value> {
        self.bindings.iter().find(|(name, _)| name == variable).map(|(_, value)| value)
    }
}
