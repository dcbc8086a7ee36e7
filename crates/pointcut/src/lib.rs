//! The pointcut language: its syntax tree, parser and printer, and the step that expands names.

mod cursor;
mod kinds;
mod parse;
mod parse_pattern;
mod print;
mod readings;
pub mod resolve;

use std::ops::Range;

use weftwork_text::glob::Glob;
use weftwork_text::literal::Literal;

pub use weftwork_facts::Modifier;

pub use kinds::{Kind, Kinds};
pub use parse::{is_designator, parse, parse_type};
pub use readings::{On, Reading};

pub use weftwork_text::wildcard::Item;

/// Types that are written in lower case, and so are no sign of a variable that `bind` forgot.
pub const PRIMITIVES: [&str; 13] = [
    "string",
    "number",
    "boolean",
    "bigint",
    "symbol",
    "function",
    "object",
    "undefined",
    "void",
    "null",
    "any",
    "unknown",
    "never",
];

#[derive(Debug, Clone, PartialEq)]
pub enum Pointcut {
    And(Vec<Pointcut>),
    Or(Vec<Pointcut>),
    Not(Box<Pointcut>),
    /// The range is that of the designator in the pointcut's text.
    Primitive(Box<Designator>, Range<usize>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Designator {
    /// `execution`, `call`, `get`, `set` and `local`.
    Member(Kind, MemberPattern),
    Handler(TypePattern),
    StaticInitialization(TypePattern),
    Statement(Vec<AnnotationPattern>),
    /// Not written by users: it limits a pointcut that names no kind to executions.
    AnyExecution,
    Within(TypePattern),
    WithinCode(MemberPattern),
    Line(usize, usize),
    Annotated(Holder, Operand<AnnotationPattern>),
    This(Operand<TypePattern>),
    Target(Operand<TypePattern>),
    Args(Vec<Item<Operand<TypePattern>>>),
    AnnotatedArgs(Vec<Item<Operand<AnnotationPattern>>>),
    Cflow {
        below: bool,
        entry: Pointcut,
    },
    AdviceExecution,
    /// `module` indexes the config's modules, once resolved.
    If {
        export: String,
        module: usize,
    },
    Named(String, Vec<TypePattern>),
}

/// What carries the annotation that `@annotation` and its relatives look for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Holder {
    Subject,
    EnclosingClass,
    EnclosingCode,
    This,
    Target,
}

/// A pattern, and the variables that are bound to what it matches.
#[derive(Debug, Clone, PartialEq)]
pub struct Operand<P> {
    pub pattern: P,
    pub variables: Vec<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct MemberPattern {
    pub annotations: Vec<AnnotationPattern>,
    /// Each with whether it must be present or absent.
    pub modifiers: Vec<(Modifier, bool)>,
    /// A function's return type, or a property's or variable's type.
    pub ty: TypePattern,
    pub declaring: TypePattern,
    /// `new` for constructors.
    pub name: String,
    /// `None` for properties and variables.
    pub parameters: Option<Vec<Item<ParameterPattern>>>,
    pub throws: Vec<TypePattern>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct ParameterPattern {
    pub annotations: Vec<AnnotationPattern>,
    pub ty: TypePattern,
}

#[derive(Debug, Clone, PartialEq)]
pub enum TypePattern {
    Any,
    Name(NamePattern),
    Subtypes(Box<TypePattern>),
    Array(Box<TypePattern>),
    /// A union type as TypeScript writes it, with one bar.
    Union(Vec<TypePattern>),
    Annotated(Vec<AnnotationPattern>, Box<TypePattern>),
    Not(Box<TypePattern>),
    And(Vec<TypePattern>),
    Or(Vec<TypePattern>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct NamePattern {
    /// A quoted glob over files and modules. With no `segments` it takes in all that they declare.
    pub module: Option<Glob>,
    pub segments: Vec<Item<String>>,
    pub arguments: Option<Vec<TypePattern>>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct AnnotationPattern {
    pub negated: bool,
    pub name: TypePattern,
    pub values: Vec<ValuePattern>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct ValuePattern {
    pub key: String,
    pub equal: bool,
    pub value: Literal,
}

impl Pointcut {
    /// Calls `visit` on every designator, those inside `cflow` included.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Designator, &'a Range<usize>)) {
        match self {
            Pointcut::And(parts) | Pointcut::Or(parts) => parts.iter().for_each(|part| part.walk(visit)),
            Pointcut::Not(inner) => inner.walk(visit),
            Pointcut::Primitive(designator, range) => {
                if let Designator::Cflow { entry, .. } = &**designator {
                    entry.walk(visit);
                }
                visit(designator, range);
            }
        }
    }
}

impl MemberPattern {
    /// Whether a call or access tells too little to match this, so that the member's declaration is needed.
    pub fn needs_declaration(&self) -> bool {
        !(self.annotations.is_empty() && self.modifiers.is_empty() && self.throws.is_empty())
            || self.ty != TypePattern::Any
            || !self.only_counts_parameters()
    }

    pub fn only_counts_parameters(&self) -> bool {
        let mut parameters = self.parameters.iter().flatten().filter_map(Item::one);
        parameters.all(|parameter| parameter.ty == TypePattern::Any && parameter.annotations.is_empty())
    }
}

impl TypePattern {
    /// Whether a receiver of unknown type is worth a run-time test. `console` and `"node:fs"` name no class.
    pub fn may_name_class(&self) -> bool {
        match self {
            TypePattern::Name(name) => name
                .segments
                .last()
                .and_then(Item::one)
                .is_some_and(|last| !last.starts_with(char::is_lowercase) || PRIMITIVES.contains(&last.as_str())),
            _ => true,
        }
    }

    pub fn named(name: &str) -> Self {
        TypePattern::Name(NamePattern { module: None, segments: vec![Item::One(name.into())], arguments: None })
    }

    /// The name, where the pattern is one word such as `Bank` or `*Service`.
    pub fn as_word(&self) -> Option<&str> {
        match self {
            TypePattern::Name(NamePattern { module: None, segments, .. }) if segments.len() == 1 => {
                segments[0].one().map(String::as_str)
            }
            _ => None,
        }
    }

    /// The `Bank` of `models.Bank` and of `Bank+`.
    pub fn last_name(&self) -> Option<&str> {
        match self {
            TypePattern::Name(name) => name.segments.last()?.one().map(String::as_str),
            TypePattern::Subtypes(inner) => inner.last_name(),
            _ => None,
        }
    }

    /// The patterns that `!`, `&&`, `||`, `|` and `[]` combine.
    pub fn atoms(&self) -> Vec<&TypePattern> {
        match self {
            TypePattern::Any => vec![],
            TypePattern::Not(inner) | TypePattern::Array(inner) => inner.atoms(),
            TypePattern::And(parts) | TypePattern::Or(parts) | TypePattern::Union(parts) => {
                parts.iter().flat_map(TypePattern::atoms).collect()
            }
            _ => vec![self],
        }
    }
}

impl<P> Operand<P> {
    pub fn new(pattern: P) -> Self {
        Self { pattern, variables: Vec::new() }
    }
}
